// Plain JavaScript with many statements, branches, variables or faults.
'use strict';
const { EVERY_WAY, many, nest } = require('./text');

/** @param {string} body */
const inFunction = (body) => `function run() {\nconst a = Math.random(), s = String(a);\nlet x = 0, maybe = a > 0.5 ? s : null;\n${body}\nreturn x;\n}\nrun();`;
/** @param {number} count */
const variables = (count) => many(count, (i) => `let v${i} = 'a'.match(/a/);`);

/** @type {import('./text').Family} */
const branches = {
  size: 5_000,
  ways: EVERY_WAY,
  shapes: {
    'else ifs': (n) => inFunction(`${many(n, (i) => `if (a === ${i}) x = ${i}; else`)} x = -1;`),
    'else ifs that return': (n) => inFunction(`${many(n, (i) => `if (s === 'k${i}') return { k${i}: s }; else`)} x = -1;`),
    'else ifs, a variable each': (n) => inFunction(`${variables(n)}\n${many(n, (i) => `if (v${i}) v${i} = null; else`)} x = -1;\n${many(n, (i) => `v${i}?.length;`)}`),
    ifs: (n) => inFunction(many(n, (i) => `if (a > ${i}) x = x + ${i};`)),
    'ifs, a variable each': (n) => inFunction(`${variables(n)}\n${many(n, (i) => `if (v${i}) v${i}.length; else v${i} = null;`)}`),
    'ifs that write unlike values': (n) => inFunction(`let v;\n${many(n, (i) => `if (a > ${i}) v = { k${i}: 1 };\nString(v);`)}`),
    guards: (n) => inFunction(many(n, (i) => `if (s === 'k${i}') return s.length;`)),
    'guards, a variable each': (n) => inFunction(`${variables(n)}\n${many(n, (i) => `if (!v${i}) return 0;\nString(v${i}.length);`)}`),
    'guards, a property each': (n) => inFunction(`const o = JSON.parse(s);\n${many(n, (i) => `if (!o.k${i}) return 0;\no.j${i} = o.k${i};`)}`),
    cases: (n) => inFunction(`switch (s) {\n${many(n, (i) => `case 'k${i}': x = s.length; break;`)}\n}`),
    'cases that fall through': (n) => inFunction(`switch (s) {\n${many(n, (i) => `case 'k${i}': x += s.length;`)}\n}`),
    'cases, a variable each': (n) => inFunction(`${variables(n)}\nswitch (a) {\n${many(n, (i) => `case ${i}: v${i} = null; break;`)}\n}\n${many(n, (i) => `v${i}?.length;`)}`),
    'state machine': (n) => inFunction(`${variables(n)}\nwhile (x >= 0) switch (x) {\n${many(n, (i) => `case ${i}: v${i} = v${(i + 1) % n}; x = ${i + 1}; continue;`)}\ndefault: x = -1; }`),
    loops: (n) => inFunction(many(n, () => 'for (let i = 0; i < a; i++) x += i;')),
    'loops, a variable each': (n) => inFunction(`${variables(n)}\n${many(n, (i) => `while (v${i}) v${i} = s.match(/a/);`)}`),
    'breaks, a variable each': (n) => inFunction(`${variables(n)}\nwhile (a) {\n${many(n, (i) => `if (v${i}) break; v${i} = s.match(/a/);`)}\n}`),
    'a loop that shifts': (n) => inFunction(`${variables(n + 1)}\nwhile (a) {\n${many(n, (i) => `v${i} = v${i + 1};`)}\n}`),
    tries: (n) => inFunction(many(n, () => 'try { x = Number(s); } catch { x = 0; } finally { x++; }')),
    'one try': (n) => inFunction(`${variables(n)}\ntry {\n${many(n, (i) => `v${i} = s.match(/a/);`)}\n} catch { x = 1; } finally { x++; }`),
    'calls after a test': (n) => inFunction(`const clear = () => { x = 1; };\nif (maybe) {\n${many(n, () => 'clear(); maybe.length; x;')}\n}`),
    'closures, a variable each': (n) => inFunction(`${variables(n)}\n${many(n, (i) => `const f${i} = () => { v${i} = null; };\nif (v${i}) f${i}();`)}`),
    'closures, one variable': (n) => inFunction(many(n, (i) => `const f${i} = () => { maybe = 'k${i}'; };\nif (maybe) f${i}();`)),
    yields: (n) => `function* run() {\n${many(n, (i) => `yield { k${i}: 1 };`)}\n}\nfor (const item of run());`,
  },
};

/** @type {import('./text').Family} */
const blocks = {
  size: 900,
  ways: EVERY_WAY,
  shapes: {
    blocks: (n) => inFunction(nest(n, '{ let y = x; ', 'x++;', '}')),
    'nested ifs': (n) => inFunction(nest(n, 'if (maybe) { ', 'x++;', '} else x--;')),
    'nested whiles': (n) => inFunction(nest(n, 'while (x < a) { x++; ', 'maybe = null;', '}')),
    'nested fors': (n) => inFunction(`${many(n, (i) => `for (let i${i} = 0; i${i} < a; i${i}++) {`)} x++; ${'}'.repeat(n)}`),
    'nested for-ofs': (n) => inFunction(nest(n, 'for (const c of s) { ', 'maybe = c;', '}')),
    'nested dos': (n) => inFunction(nest(n, 'do { x++; ', 'maybe = null;', '} while (maybe);')),
    'nested tries': (n) => inFunction(nest(n, 'try { x++; ', 'maybe = null;', '} catch { x = 0; }')),
    'nested finallys': (n) => inFunction(nest(n, 'try { x++; } finally { ', 'maybe = null;', '}')),
    'returns through finallys': (n) => inFunction(nest(n, 'try { if (a) return 1; ', 'maybe = null;', '} finally { x++; }')),
    'nested switches': (n) => inFunction(nest(n, 'switch (x) { case 0: x++; default: ', 'maybe = null;', '}')),
    labels: (n) => inFunction(`${many(n, (i) => `l${i}: { if (a > ${i}) break l${i >> 1}; x++;`)} ${'}'.repeat(n)}`),
    'nested functions': (n) => inFunction(nest(n, 'function f() { x++; ', 'function f() {}', ' f(); }')),
  },
};

/** @type {import('./text').Family} */
const declarations = {
  size: 20_000,
  ways: EVERY_WAY,
  shapes: {
    constants: (n) => `const v0 = 1;\n${many(n, (i) => `const v${i + 1} = v${i};`)}`,
    'constants, used first': (n) => `[1].map(() => v${n}).length;\nconst v0 = 1;\n${many(n, (i) => `const v${i + 1} = v${i} + 1;`)}`,
    'constants that wrap': (n) => `const v0 = 1;\n${many(n, (i) => `const v${i + 1} = { v: v${i} };`)}\nObject.freeze(v${n}).v;\nlet last = v${n}; last = v${n - 1};`,
    'constants that spread': (n) => `const v0 = {};\n${many(n, (i) => `const v${i + 1} = { ...v${i}, k${i % 10}: 1 };`)}`,
    'conditions in constants': (n) => `const s = 'a'.match(/a/), v0 = s != null;\n${many(n, (i) => `const v${i + 1} = v${i} && v${i};`)}\nif (v${n}) s?.length;`,
    reassignments: (n) => `let x = 0;\n${many(n, () => 'x = x + 1;')}`,
    redeclarations: (n) => many(n, (i) => `var x = ${i};`),
    pushes: (n) => `const list = [];\n${many(n, (i) => `list.push({ id: ${i} });`)}\nlist.map((item) => item.id);`,
    'added properties': (n) => `const o = {};\n${many(n, (i) => `o.k${i} = ${i};`)}`,
    'function statics': (n) => `function f() {}\n${many(n, (i) => `f.k${i} = ${i};`)}`,
    'prototype methods': (n) => `function F() {}\n${many(n / 2, (i) => `F.prototype.m${i} = function () { return this.m${i >> 1}(); };`)}\nnew F().m1();`,
    'calls of the previous': (n) => `function f0() { return 1; }\n${many(n, (i) => `function f${i + 1}() { return f${i}(); }`)}\nf${n}();`,
    'calls of the next': (n) => `f0(1);\n${many(n, (i) => `function f${i}(x) { return f${i + 1}(x); }`)}\nfunction f${n}(x) { return x; }`,
    'calls in a ring': (n) => `f0(1);\n${many(n, (i) => `function f${i}(x) { return x ? f${(i + 1) % n}(x) : x; }`)}`,
    'calls of one function': (n) => `function f(x) { return x.id; }\n${many(n, (i) => `f({ id: ${i}, k${i}: 1 });`)}`,
    'class members': (n) => `class A {\n${many(n / 2, (i) => `k${i} = ${i};\nm${i}() { return this.k${i}; }`)}\n}\nnew A().m0();`,
    'methods that call the next': (n) => `class A {\n${many(n, (i) => `m${i}() { return this.m${i + 1}(); }`)}\nm${n}() { return 1; } }\nnew A().m0();`,
    'constructor fields': (n) => `class A { constructor() {\n${many(n, (i) => `this.k${i} = ${i};`)}\n} }\nnew A().k0;`,
    subclasses: (n) => `class C0 { m() {} }\n${many(n / 20, (i) => `class C${i + 1} extends C${i} { m() {} }`)}\nnew C${n / 20}().m();`,
    exports: (n) => many(n, (i) => `export const v${i} = ${i};`),
    'CommonJS exports': (n) => many(n, (i) => `exports.v${i} = function () {};`),
    'minified bundle': (n) => `(function(m){m[0]({})})([${many(n / 4, (i) => `function(e){var t="é${i}",n=[1,2].map(function(r){return r*${i}});for(var o=0;o<n.length;o++)t+=n[o];e.exports=t&&{a:t,b:n}}`, ',')}]);`,
    'unknown names': (n) => many(n / 2, (i) => `const known${i} = unknown${i};`),
    'missing properties': (n) => `const o = Object.freeze({ ${many(n / 4, (i) => `known${i}: 1`, ', ')} });\n${many(n / 4, (i) => `o.knwon${i}.a;`)}`,
    'faults on one line': (n) => many(n, () => "'é'.nope();", ''),
    suppressions: (n) => many(n / 2, () => "// $FlowFixMe[prop-missing]\n'a'.nope();"),
    'stacked suppressions': (n) => `${many(n, () => '// $FlowFixMe[prop-missing]')}\n'a'.nope();`,
    'lint comments': (n) => many(n / 2, (i) => `// flowlint sketchy-null:${i % 2 ? 'off' : 'error'}\n'a'.nope();`),
  },
};

module.exports = { branches, blocks, declarations };
