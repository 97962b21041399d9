// Plain JavaScript expressions that are long, deep or wide.
'use strict';
const { EVERY_WAY, many, nest } = require('./text');

const GIVEN = 'const a = Math.random(), s = String(a), yes = a > 0.5, maybe = yes ? s : null;\n';
const SELF = 'class Self { self = this; get() { return this; } }\nconst self = new Self();\n';

/** @param {string} expression */
const value = (expression) => `${GIVEN}const value = ${expression};`;

/** @type {import('./text').Family} */
const chains = {
  size: 20_000,
  ways: EVERY_WAY,
  shapes: {
    sum: (n) => value(many(n, () => 'a', ' + ')),
    'sum of literals': (n) => value(many(n, String, ' + ')),
    concatenation: (n) => value(many(n, (i) => `'text ${i}'`, ' + ')),
    arithmetic: (n) => value(`a${many(n, (i) => ` ${['-', '*', '|', '<<', '&'][i % 5]} a`, '')}`),
    powers: (n) => value(many(n, () => 'a', ' ** ')),
    equalities: (n) => value(many(n, () => 'yes', ' === ')),
    and: (n) => value(many(n, (i) => `a > ${i}`, ' && ')),
    or: (n) => value(many(n, (i) => `s === 'k${i}'`, ' || ')),
    'and of variables': (n) => `${many(n, (i) => `const v${i} = 'a'.match(/a/);`)}\nif (${many(n, (i) => `v${i}`, ' && ')}) v0.length;`,
    'or of variables': (n) => `${many(n, (i) => `const v${i} = 'a'.match(/a/);`)}\nif (${many(n, (i) => `v${i}`, ' || ')}) v0?.length;`,
    'and within or': (n) => value(many(n / 2, (i) => `maybe && a > ${i}`, ' || ')),
    coalescing: (n) => value(many(n, () => 'maybe', ' ?? ')),
    commas: (n) => value(`(${many(n, () => 'a', ', ')})`),
    conditionals: (n) => value(`${many(n, (i) => `a === ${i} ? 'k${i}' : `, '')}''`),
    'conditional objects': (n) => value(`${many(n / 4, (i) => `a === ${i} ? { k${i}: 1 } : `, '')}null`),
    assignments: (n) => `${many(n, (i) => `let v${i};`)}\n${many(n, (i) => `v${i} = `, '')}0;`,
    members: (n) => `${SELF}self${'.self'.repeat(n)};`,
    'optional members': (n) => `${SELF}self${'?.self'.repeat(n)};`,
    'tested members': (n) => `${SELF}if (self${'.self'.repeat(n)}) self${'.self'.repeat(n)} = self;`,
    indexes: (n) => `JSON.parse('')${'[0]'.repeat(n)};`,
    calls: (n) => `JSON.parse('')${'()'.repeat(n)};`,
    methods: (n) => value(`s${'.trim()'.repeat(n)}`),
    thens: (n) => `Promise.resolve(1)${'\n.then((x) => x + 1)'.repeat(n / 2)};`,
    maps: (n) => `[1]${'\n.map((x) => x + 1).filter((x) => x > 0)'.repeat(n / 4)};`,
    'maps that wrap': (n) => `[1]${'\n.map((x) => [x])'.repeat(n / 4)};`,
    tags: (n) => `JSON.parse('')${'`a`'.repeat(n)};`,
  },
};

/** @type {import('./text').Family} */
const nesting = {
  size: 1_900,
  ways: EVERY_WAY,
  shapes: {
    parentheses: (n) => value(nest(n, '(', 'a', ')')),
    arrays: (n) => value(nest(n, '[', 'a', ']')),
    'array pairs': (n) => value(nest(n, '[a, ', 's', ']')),
    objects: (n) => value(nest(n, '{ a: ', 'a', ' }')),
    'object spreads': (n) => value(nest(n, '{ a, ...', '{}', ' }')),
    'array spreads': (n) => value(nest(n, '[a, ...', '[]', ']')),
    negations: (n) => value(nest(n, '!', 'a')),
    typeofs: (n) => value(nest(n, 'typeof ', 'a')),
    awaits: (n) => `async function f() { return ${nest(n, 'await ', '1')}; }`,
    arguments: (n) => value(nest(n, 'Math.abs(', 'a', ')')),
    'generic arguments': (n) => value(nest(n, 'Promise.resolve(', 'a', ')')),
    'wrapping arguments': (n) => value(nest(n, 'Array.of(', 'a', ')')),
    constructions: (n) => value(nest(n / 2, 'new Set([', 'a', '])')),
    callbacks: (n) => value(nest(n / 2, '[1].map((x) => ', 'x', ')')),
    'promise callbacks': (n) => value(nest(n / 4, 'Promise.resolve(1).then((x) => { return ', 'x', '; })')),
    'overloaded callbacks': (n) => value(nest(n / 2, '[1].reduce((x, y) => ', 'x + y', ', 0)')),
    arrows: (n) => value(nest(n, '() => ', 'a')),
    'curried calls': (n) => `${value(nest(n, '() => ', 'a'))}\nvalue${'()'.repeat(n)};`,
    'invoked functions': (n) => value(nest(n / 4, '(function () { return ', 'a', '; })()')),
    classes: (n) => value(nest(n / 4, 'class { m() { return ', 'a', '; } }')),
    superclasses: (n) => value(nest(n / 2, 'class extends ', 'Object', ' {}')),
    templates: (n) => value(nest(n, '`a${', 's', '}`')),
    conditions: (n) => value(nest(n / 2, '(', 'yes', ' ? maybe : a)')),
    consequents: (n) => value(nest(n, 'yes ? ', 'a', ' : s')),
    logic: (n) => value(nest(n / 4, 'maybe && (yes || (', 'a', '))')),
    'array patterns': (n) => `const ${nest(n, '[', 'x', ']')} = ${nest(n, '[', '1', ']')};`,
    'object patterns': (n) => `const ${nest(n, '{ a: ', 'x', ' }')} = ${nest(n, '{ a: ', '1', ' }')};`,
    defaults: (n) => `const ${nest(n / 2, '{ a: ', 'x', ' = {} }')} = JSON.parse('');`,
    elements: (n) => `const React = JSON.parse('');\n${nest(n, '<div>', 'text', '</div>')};`,
    attributes: (n) => `const React = JSON.parse(''), A = () => null;\n${nest(n / 2, '<A a={', '1', '} />')};`,
  },
};

/** @type {import('./text').Family} */
const literals = {
  size: 50_000,
  ways: EVERY_WAY,
  shapes: {
    properties: (n) => value(`{ ${many(n, (i) => `k${i}: ${i}`, ', ')} }`),
    'properties, each read': (n) => `${value(`{ ${many(n, (i) => `k${i}: ${i}`, ', ')} }`)}\n${many(n, (i) => `value.k${i};`)}`,
    'properties, by any key': (n) => `${value(`{ ${many(n, (i) => `k${i}: { v: ${i} }`, ', ')} }`)}\nObject.keys(value).map((key) => value[key].v);\nObject.values(value);`,
    'properties, copied': (n) => `${value(`{ ${many(n, (i) => `k${i}: ${i}`, ', ')} }`)}\nconst copy = { ...value }, { k0, ...rest } = Object.freeze(copy);`,
    'properties, destructured': (n) => `const { ${many(n, (i) => `k${i}`, ', ')} } = { ${many(n, (i) => `k${i}: ${i}`, ', ')} };`,
    'object methods': (n) => value(`{ ${many(n / 2, (i) => `m${i}() { return ${i}; }`, ',\n')} }`),
    accessors: (n) => value(`{ ${many(n / 4, (i) => `get k${i}() { return 1; }, set k${i}(v) {}`, ',\n')} }`),
    'computed keys': (n) => value(`{ ${many(n / 2, (i) => `['k${i}']: ${i}`, ', ')} }`),
    spreads: (n) => value(`{ ${many(n / 10, (i) => `...{ k${i}: ${i} }`, ', ')} }`),
    'optional spreads': (n) => value(`{ ${many(n / 50, (i) => `...(yes ? { k${i}: ${i} } : {})`, ', ')} }`),
    numbers: (n) => value(`[${many(n, String, ', ')}]`),
    strings: (n) => `${value(`[${many(n, (i) => `'k${i}'`, ', ')}]`)}\nvalue.map((text) => text.length);`,
    records: (n) => `${value(`[${many(n / 2, (i) => `{ id: ${i}, name: 'k${i}' }`, ', ')}]`)}\nvalue.map((record) => record.id);`,
    'unlike records': (n) => `${value(`[${many(n / 2, (i) => `{ id: ${i}, k${i}: 1 }`, ', ')}]`)}\nvalue.filter((record) => record.id);`,
    entries: (n) => value(`new Map([${many(n / 2, (i) => `['k${i}', ${i}]`, ', ')}])`),
    functions: (n) => `${value(`[${many(n / 2, (i) => `() => ${i}`, ', ')}]`)}\nvalue[0]();`,
    'spread elements': (n) => value(`[${many(n / 2, (i) => `...[${i}]`, ', ')}]`),
    'call arguments': (n) => value(`Math.max(${many(n, String, ', ')})`),
    'generic call arguments': (n) => value(`Array.of(${many(n / 2, (i) => `{ id: ${i} }`, ', ')})`),
    parameters: (n) => `function f(${many(n / 2, (i) => `p${i} = 0`, ', ')}) {}\nf(${many(n / 2, String, ', ')});`,
    substitutions: (n) => value(`\`${'a${s}'.repeat(n)}\``),
    children: (n) => `const React = JSON.parse('');\n<ul>${many(n / 2, (i) => `<li>${i}</li>`)}</ul>;`,
    props: (n) => `const React = JSON.parse('');\n<p ${many(n / 2, (i) => `k${i}="a"`, ' ')} />;`,
    'one string': (n) => value(`'${'é😀\\n text '.repeat(n * 4)}'`),
    'one pattern': (n) => value(`/${nest(n, '(', 'a', ')')}/`),
    'one number': (n) => value(`${'9'.repeat(n)}n`),
    comments: (n) => many(n, (i) => `/* ${i} */ // ${i}`),
  },
};

module.exports = { chains, nesting, literals };
