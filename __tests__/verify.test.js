// Verification through the public interface: the Markdown tests, the examples, the solver's life, and random programs.
'use strict';
const assert = require('node:assert');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, describe, it } = require('node:test');
const { Checker, check, checkSync } = require('..');
const { differences, parseTests } = require('./support/markdown');
const { aliasingProgram } = require('./support/aliasing-programs');
const { arrayProgram, leavesBounds, seeded } = require('./support/array-programs');

const read = (file) => fs.readFileSync(path.join(__dirname, '..', file), 'utf8');
const checker = new Checker({ verify: true, environments: [] });
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const UNSAFE = 'export const first = (items: number[]): number => items[0];';
after(() => checker.dispose());

const PAGES = fs.readdirSync(path.join(__dirname, 'verification')).map((name) => `__tests__/verification/${name}`);

for (const name of ['docs/verification.md', ...PAGES]) {
  describe(name, () => {
    for (const test of parseTests(read(name), name)) {
      it(test.title, () => {
        const files = new Map([...test.files].map(([file, { text }]) => [file, text]));
        assert.deepStrictEqual(differences(test, checker.checkSync(files).diagnostics, name), []);
      });
    }
  });
}

describe('the examples', () => {
  const slips = {
    'grid.ts': ['layer[lastRow + x] =', 'layer[lastRow + x + 2] ='],
    'splay.ts': ['&& rank < keys.length', '&& rank <= keys.length'],
    'arrays.ts': ['let j = i - 1;', 'let j = i + 1;'],
  };
  for (const [name, [right, wrong]] of Object.entries(slips)) {
    it(`${name} is proved, and not with a slip in an index`, () => {
      const text = read(`examples/verify/${name}`);
      assert.deepStrictEqual(checker.checkSync({ [name]: text }).diagnostics, []);
      assert.ok(codesOf(checker.checkSync({ [name]: text.replace(right, wrong) })).includes('index-out-of-bounds'));
    });
  }
});

describe('a project', () => {
  it('verifies only files with the pragma, from an asynchronous call too', async () => {
    const { diagnostics } = await check({ 'a.js': `// @verify\n${UNSAFE}`, 'b.js': UNSAFE }, { mode: 'flow' });
    assert.deepStrictEqual(
      diagnostics.map(({ file, code }) => [file, code]),
      [['a.js', 'index-out-of-bounds']],
    );
  });

  it('checks importers again when only a specification changes', () => {
    const library = (type) => `/*@ take :: (n: ${type}) => void */\nexport function take(n: number): void {}`;
    const files = { 'lib.ts': library('nat'), 'main.ts': "import { take } from './lib';\ntake(0);" };
    assert.deepStrictEqual(codesOf(checker.checkSync(files)), []);
    assert.deepStrictEqual(codesOf(checker.updateSync({ 'lib.ts': library('pos') })), ['unproved-refinement']);
  });
});

describe('the solver', () => {
  it('is an error with its cure when it is missing', () => {
    const { diagnostics } = checkSync({ 'a.ts': UNSAFE }, { verify: true, z3: './no-such-z3' });
    assert.deepStrictEqual(codesOf({ diagnostics }), ['solver-unavailable']);
    assert.match(diagnostics[0].message, /npm install --save-dev z3-solver/);
  });

  it('is replaced when it dies over a question', { skip: process.platform === 'win32' }, (t) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-z3-'));
    t.after(() => fs.rmSync(folder, { recursive: true }));
    const z3 = path.join(folder, 'z3');
    const greetsAndDies = `process.stdin.once('data', () => (console.log('sat\\nend'), process.stdin.once('data', () => process.exit())))`;
    const verify = (script) => {
      fs.writeFileSync(z3, `#!${process.execPath}\n${script}`, { mode: 0o755 });
      return codesOf(checkSync({ 'a.ts': UNSAFE }, { verify: true, z3 }));
    };
    assert.deepStrictEqual(verify(greetsAndDies), ['solver-unavailable']);
    const [mark, host] = [`${z3}.ran`, require.resolve('../js/verify/z3-host')].map((it) => JSON.stringify(it));
    const diesOnce = `if (fs.existsSync(${mark})) require(${host}); else fs.writeFileSync(${mark}, ''), ${greetsAndDies};`;
    assert.deepStrictEqual(verify(`const fs = require('fs');\n${diesOnce}`), ['index-out-of-bounds']);
  });

  it('is started once, is not asked twice, and ends with the checker', { skip: process.platform === 'win32' }, (t) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-z3-'));
    t.after(() => fs.rmSync(folder, { recursive: true }));
    const [z3, log] = ['z3', 'log'].map((name) => path.join(folder, name));
    const host = JSON.stringify(require.resolve('../js/verify/z3-host'));
    const record = `require('fs').appendFileSync(${JSON.stringify(log)}, process.pid + '\\n')`;
    const spy = `const write = require('fs').writeSync; require('fs').writeSync = (fd, ...rest) => (fd === 1 && ${record}, write(fd, ...rest));`;
    fs.writeFileSync(z3, `#!${process.execPath}\n${spy}\nrequire(${host});`, { mode: 0o755 });
    const replies = () => fs.readFileSync(log, 'utf8').trim().split('\n');

    const own = new Checker({ verify: true, z3 });
    t.after(() => own.dispose());
    assert.deepStrictEqual(codesOf(own.checkSync({ 'a.ts': UNSAFE })), ['index-out-of-bounds']);
    const first = replies();
    assert.deepStrictEqual(codesOf(own.updateSync({ 'a.ts': `export type A = 1;\n${UNSAFE}` })), ['index-out-of-bounds']);
    assert.deepStrictEqual(replies(), first);
    assert.strictEqual(new Set(first).size, 1);
    own.dispose();
    assert.throws(() => process.kill(Number(first[0]), 0), { code: 'ESRCH' });
  });
});

it('a generated program that is proved never leaves its bounds', () => {
  const random = seeded(Number(process.env.SEED ?? 1));
  const seen = { proved: 0, failing: 0 };
  for (let count = 0; count < Number(process.env.PROGRAMS ?? 60); count++) {
    const body = arrayProgram(random);
    const codes = codesOf(checker.checkSync({ 'main.ts': `export function run(a: number[], b: number[]) {\n${body}\n}` }));
    assert.ok(!codes.includes('unsupported-syntax') && !codes.includes('internal-error'), body);
    const fails = leavesBounds(body);
    assert.ok(codes.length > 0 || !fails, `This was proved, and leaves its bounds:\n${body}`);
    seen.proved += Number(codes.length === 0);
    seen.failing += Number(fails);
  }
  assert.ok(seen.proved >= 5 && seen.failing >= 5, JSON.stringify(seen));
});

it('what a generated program does when it runs is never taken for impossible', () => {
  const random = seeded(Number(process.env.SEED ?? 1));
  for (let count = 0; count < Number(process.env.PROGRAMS ?? 4); count++) {
    const { text, lines } = aliasingProgram(random);
    const reported = checker.checkSync({ 'main.ts': text }).diagnostics.map(({ start }) => start.line);
    assert.deepStrictEqual([...new Set(reported)], lines, text);
  }
});
