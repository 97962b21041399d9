// `millrace lsp`, driven as an editor drives it.
'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { describe, test: unboundedTest } = require('node:test');
const { CancellationTokenSource } = require('vscode-jsonrpc/node');
const { TextDocument } = require('vscode-languageserver-textdocument');
const { folder, write } = require('../support/folder');
const { LanguageClient, MILLRACE } = require('../support/language-client');
const { unmark, unmarkAll } = require('../support/marked');

const FLOW = { '.flowconfig': '[options]\nall=true\nreact.runtime=automatic\n' };
const WRONG = 'const a: string = 1;';
const MISMATCH = ['incompatible-type'];
const ORIGIN = { line: 0, character: 0 };
const EVERYTHING = { start: ORIGIN, end: { line: 1000, character: 0 } };

/** A test that waits for diagnostics which never come must end. */
const test = (name, body) => unboundedTest(name, { timeout: 120_000 }, body);

const toPosition = ({ line, column }) => ({ line: line - 1, character: column - 1 });
const range = (line, start, end = start) => ({ start: { line, character: start }, end: { line, character: end } });

function launch(t, files = {}) {
  const client = new LanguageClient(folder(t, files));
  t.after(() => client.stop());
  return client;
}

/** A Flow project whose marked files are open. `at(n)` is the arguments of a request at a mark. */
async function editing(t, marked, params) {
  const { files, marks } = unmarkAll({ ...FLOW, ...marked });
  const client = launch(t, files);
  await client.initialize(params);
  for (const file of new Set(marks.map(([name]) => name))) await client.open(file, files[file]);
  const at = (index, more) => [marks[index][0], { position: toPosition(marks[index][1]), ...more }];
  return { client, files, at };
}

/** The files that an edit changes, as they are after it. */
function applied(client, files, { changes }) {
  const changed = Object.keys(files).filter((file) => changes[client.uri(file)]);
  const apply = (file) =>
    TextDocument.applyEdits(TextDocument.create('', '', 0, files[file]), changes[client.uri(file)]);
  return Object.fromEntries(changed.map((file) => [file, apply(file)]));
}

describe('diagnostics', () => {
  test('come for files that are not open, with related places, under any name', async (t) => {
    const [user, types] = ['my files/naïve #1.js', 'my files/типы.js'];
    const { client } = await editing(t, {
      [user]: `import { greet } from './типы';\n/* 😀 */ greet(1);`,
      [types]: 'export function greet(name: string) {}',
    });
    const [diagnostic] = (await client.shows(user, MISMATCH)).diagnostics;
    assert.deepEqual([diagnostic.range, diagnostic.severity], [range(1, 15, 16), 1]);
    assert.ok(diagnostic.relatedInformation.some(({ location }) => location.uri === client.uri(types)));
  });

  test('follow incremental edits of a buffer, and the disk again once it is closed', async (t) => {
    const { client } = await editing(t, {
      'a.js': '‸export const a: number = 1;',
      'b.js': `import { a } from './a'; a as number;`,
    });
    await client.shows('a.js', []);
    await client.edit('a.js', { range: range(0, 16, 22), text: 'string' }, { range: range(0, 25, 26), text: '""' });
    await client.shows('b.js', MISMATCH);
    write(client.root, { 'a.js': 'export const a: number = 2;', 'c.js': WRONG });
    await client.shows('c.js', MISMATCH);
    assert.match((await client.ask('hover', 'a.js', { position: range(0, 13).start })).contents.value, /a: string/);
    await client.close('a.js');
    await client.shows('b.js', []);
  });

  test('follow files that are made, changed and removed on disk', async (t) => {
    const { client } = await editing(t, { 'a.js': `import './lib/b';` });
    await client.shows('a.js', ['cannot-resolve-module']);
    write(client.root, { 'lib/b.js': WRONG });
    await client.shows('a.js', []);
    await client.shows('lib/b.js', MISMATCH);
    write(client.root, { lib: null });
    await client.shows('lib/b.js', []);
  });

  test('cover buffers that have no file, and files outside every folder', async (t) => {
    const { client } = await editing(t, {});
    const outside = path.join(folder(t), 'lone.js');
    for (const name of ['new/unsaved.js', 'untitled:Untitled-1', outside]) {
      await client.open(name, WRONG);
      await client.shows(name, MISMATCH);
      await client.close(name);
      await client.shows(name, []);
    }
  });

  test('follow the configuration, and outlive a broken one', async (t) => {
    const { client } = await editing(t, { 'a.js': WRONG });
    await client.shows('a.js', MISMATCH);
    write(client.root, { 'millrace.config.json': '{ "colour": 1 }' });
    assert.match((await client.until(() => client.messages[0])).message, /colour/);
    await client.shows('a.js', []);
    write(client.root, { 'millrace.config.json': '{}' });
    await client.shows('a.js', MISMATCH);
    const settings = { millrace: { exclude: ['a.js'] } };
    await client.connection.sendNotification('workspace/didChangeConfiguration', { settings });
    await client.shows('a.js', []);
  });

  test('come from each folder in its own mode, and go with it', async (t) => {
    const source = 'export function f(n) { return n; }\nnull.x;';
    const client = launch(t, {
      'one/.flowconfig': FLOW['.flowconfig'],
      'one/a.js': source,
      'two/a.js': source,
      'three/a.js': WRONG,
    });
    await client.initialize({ folders: ['one', 'two'] });
    const latest = (name) => client.until(() => client.published.find(({ uri }) => uri === client.uri(name)));
    const wantsAnnotations = async (name) =>
      (await latest(name)).diagnostics.some(({ code }) => code === 'missing-local-annot');
    assert.deepEqual([await wantsAnnotations('one/a.js'), await wantsAnnotations('two/a.js')], [true, false]);
    const event = { added: [{ uri: client.uri('three'), name: '' }], removed: [{ uri: client.uri('one'), name: '' }] };
    await client.connection.sendNotification('workspace/didChangeWorkspaceFolders', { event });
    await client.shows('one/a.js', []);
    await client.shows('three/a.js', MISMATCH);
  });

  test('always describe the version that they name', async (t) => {
    const { client } = await editing(t, { 'a.js': `‸\n${WRONG}` });
    const last = 60;
    for (let version = 2; version <= last; version++) {
      await client.edit('a.js', { range: range(0, 0), text: '\n' });
      if (version % 10 === 0) await client.until(() => client.published.some((it) => it.version === version));
    }
    const versioned = client.published.filter(({ version }) => version !== undefined);
    for (const { version, diagnostics } of versioned) assert.equal(diagnostics[0].range.start.line, version);
    assert.equal(versioned.at(-1).version, last);
  });
});

describe('requests', () => {
  test('hover shows the type and the doc comment', async (t) => {
    const { client, at } = await editing(t, {
      'a.js': `import { area } from './b';\n‸area(1); const ‸fence: '\`\`\`' = '\`\`\`';`,
      'b.js':
        '/**\n * The area of a <square>, as in `src/*.js`.\n * @param side in metres\n */\nexport function area(side: number): number { return side; }',
    });
    const { contents, range: where } = await client.ask('hover', ...at(0));
    const words = 'The area of a \\<square>, as in `src/*.js`.\n\n@param side in metres';
    assert.equal(contents.value, `\`\`\`javascript\narea: (side: number) => number\n\`\`\`\n\n${words}`);
    assert.deepEqual(where, range(1, 0, 4));
    assert.match((await client.ask('hover', ...at(1))).contents.value, /^````javascript\n.*\n````$/);
  });

  test('definition and references cross files', async (t) => {
    const { client, at } = await editing(t, {
      'a.js': `import { b } from './é b';\n‸b;`,
      'é b.js': 'export const b = 1;',
    });
    const declaration = { uri: client.uri('é b.js'), range: range(0, 13, 14) };
    assert.deepEqual(await client.ask('definition', ...at(0)), [declaration]);
    const uses = [range(0, 9, 10), range(1, 0, 1)].map((where) => ({ uri: client.uri('a.js'), range: where }));
    const references = (includeDeclaration) => client.ask('references', ...at(0, { context: { includeDeclaration } }));
    assert.deepEqual(await references(true), [...uses, declaration]);
    assert.deepEqual(await references(false), uses);
  });

  test('completion sees the keystroke just before it', async (t) => {
    const { client } = await editing(t, { 'a.js': `const user = { name: '', age: 1 };\n‸`, 'my-lib.js': '' });
    client.edit('a.js', { range: range(1, 0), text: 'user.na' });
    const items = await client.ask('completion', 'a.js', { position: range(1, 7).start });
    assert.deepEqual(
      items.map(({ label, detail }) => [label, detail]),
      [['name', 'string']],
    );
    client.edit('a.js', { text: `import './my-` });
    const [{ textEdit }] = await client.ask('completion', 'a.js', { position: range(0, 13).start });
    assert.deepEqual(textEdit, { range: range(0, 10, 13), newText: 'my-lib.js' });
  });

  test('an edited document is answered for before the files that import it are checked', async (t) => {
    const cycle = `import { a } from './a'; export const b: typeof a = a; (a as string);`;
    const { client, at } = await editing(t, { 'a.js': `import { ‸b } from './b'; export const a: string = '';`, 'b.js': cycle });
    await client.shows('a.js', []);
    const published = client.published.length;
    client.server.stdin.cork();
    client.edit('a.js', { text: `import { b } from './b'; type Added = 1; export const a: number = 1;` });
    const hover = client.ask('hover', ...at(0));
    setTimeout(() => client.server.stdin.uncork(), 50);
    assert.match((await hover).contents.value, /b: number/);
    assert.equal(client.published.length, published);
    await client.shows('b.js', MISMATCH);
  });

  test('an edit that adds an import is answered for with what it imports', async (t) => {
    const { client, at } = await editing(t, { 'a.js': 'const ab ‸= 1;', 'b.js': 'export const b: string = "";' });
    await client.shows('a.js', []);
    client.edit('a.js', { text: `import { b } from './b';` });
    assert.match((await client.ask('hover', ...at(0))).contents.value, /b: string/);
  });

  test('signature help marks the argument being typed', async (t) => {
    const { client, at } = await editing(t, {
      'a.js': `/** Pads. */ function pad(text: string, ...widths: Array<number>): string { return text; }
        class Box { constructor(size: number) {} } new Box(‸1)‸; pad(‸pad('a'), 1, ‸`,
    });
    const active = async (mark) => {
      const help = await client.ask('signatureHelp', ...at(mark));
      const signature = help?.signatures[help.activeSignature];
      return signature?.label.slice(...signature.parameters[help.activeParameter].label);
    };
    const expected = ['size: number', undefined, 'text: string', '...widths: Array<number>'];
    assert.deepEqual(await Promise.all([0, 1, 2, 3].map(active)), expected);
    assert.equal((await client.ask('signatureHelp', ...at(2))).signatures[0].documentation.value, 'Pads.');
  });

  test('document symbols nest', async (t) => {
    const { client } = await editing(t, {
      'a.js':
        'type Id = 1; export class Cart { items: 1; add() { const step = 1; } } const run = () => {}, { a, b: c } = {};',
    });
    const brief = ({ name, kind, children }) => [`${name} ${kind}`, ...children.map(brief)];
    assert.deepEqual((await client.ask('documentSymbol', 'a.js')).map(brief), [
      ['Id 26'],
      ['Cart 5', ['items 7'], ['add 6', ['step 14']]],
      ['run 12'],
      ['a 14'],
      ['c 14'],
    ]);
  });

  test('inlay hints stand where annotations would', async (t) => {
    const text = 'function twice(n) { return n * 2; }\nconst six = twice(3), one = 1, told: number = six;';
    const client = launch(t, { 'a.js': text });
    await client.initialize();
    const hints = await client.ask('inlayHint', 'a.js', { range: EVERYTHING });
    const edits = hints.map(({ position, label }) => ({ range: { start: position, end: position }, newText: label }));
    assert.deepEqual(applied(client, { 'a.js': text }, { changes: { [client.uri('a.js')]: edits } }), {
      'a.js':
        'function twice(n: number): number { return n * 2; }\nconst six: number = twice(3), one = 1, told: number = six;',
    });
    assert.equal((await client.ask('inlayHint', 'a.js', { range: range(1, 0, 500) })).length, 1);
  });

  test('rename keeps shorthands, aliases and tags right', async (t) => {
    const { client, files, at } = await editing(t, {
      'a.js': 'export function ‸Row(props: { ‸wide: 1 }) { const { wide } = props; return null; } const all = { Row };',
      'b.js': `import { Row } from './a'; <Row wide={1}></Row>;`,
      'c.js': `import { Row as ‸Line } from './a'; import { ‸useState } from 'react'; Line; useState; export { Line };`,
      'd.js': 'class A { ‸#n: 1; f() { this.#n; } } ‸Math;',
    });
    const rename = async (mark, newName = 'X') =>
      applied(client, files, await client.ask('rename', ...at(mark, { newName })));
    assert.deepEqual(await rename(0), {
      'a.js': 'export function X(props: { wide: 1 }) { const { wide } = props; return null; } const all = { Row: X };',
      'b.js': `import { X } from './a'; <X wide={1}></X>;`,
      'c.js': files['c.js'].replace('Row', 'X'),
    });
    assert.deepEqual(await rename(1), {
      'a.js': 'export function Row(props: { X: 1 }) { const { X: wide } = props; return null; } const all = { Row };',
      'b.js': `import { Row } from './a'; <Row X={1}></Row>;`,
    });
    assert.deepEqual(await rename(2), {
      'c.js': `import { Row as X } from './a'; import { useState } from 'react'; X; useState; export { X as Line };`,
    });
    assert.deepEqual(await rename(3), {
      'c.js': `import { Row as Line } from './a'; import { useState as X } from 'react'; Line; X; export { Line };`,
    });
    assert.deepEqual(await rename(4), { 'd.js': 'class A { #X: 1; f() { this.#X; } } Math;' });
    assert.deepEqual(await client.ask('prepareRename', ...at(0)), range(0, 16, 19));
    await assert.rejects(rename(5), { code: -32803, message: /outside the project/ });
    await assert.rejects(rename(0, 'class'), { code: -32602, message: /cannot be a name/ });
  });

  test('rename refuses a name that would change what the program means', async (t) => {
    const { client, at } = await editing(t, {
      'a.js': `const outer = 1, spare = 1; const pair = { ‸left: 1, right: 2 };
        function f(‸n: number) { { const inner = 1; n + outer + Math.PI; } { const apart = 1; } }`,
    });
    const renames = (mark, newName) => client.ask('rename', ...at(mark, { newName })).then(Boolean, ({ code }) => code);
    for (const taken of ['inner', 'outer', 'Math']) assert.equal(await renames(1, taken), -32803, taken);
    for (const free of ['apart', 'spare']) assert.equal(await renames(1, free), true, free);
    assert.deepEqual([await renames(0, 'right'), await renames(0, 'outer')], [-32803, true]);
  });

  test('each quick fix removes its error', async (t) => {
    const { client } = await editing(t, { 'a.js': '‸', 'b.js': 'export const limit = 1;' });
    const fixes = async (marked) => {
      const { text, places } = unmark(marked);
      await client.edit('a.js', { text });
      const cursor = toPosition(places[0]);
      const actions = await client.ask('codeAction', 'a.js', {
        range: { start: cursor, end: cursor },
        context: { diagnostics: [] },
      });
      const texts = actions.map(({ edit }) => applied(client, { 'a.js': text }, edit)['a.js']);
      for (const fixed of texts) {
        await client.edit('a.js', { text: fixed });
        // This waits for the check, as a hover does not.
        await client.ask('prepareRename', 'a.js', { position: EVERYTHING.end });
        assert.deepEqual(client.published.at(-1).diagnostics, [], fixed);
      }
      return texts;
    };
    assert.deepEqual(await fixes('const total = 1;\n  ‸totla;'), [
      'const total = 1;\n  total;',
      'const total = 1;\n  // $FlowFixMe[cannot-resolve-name]\n  totla;',
    ]);
    assert.equal((await fixes('"a".‸lenght;'))[0], '"a".length;');
    assert.equal((await fixes(`import { ‸limt } from './b';`))[0], `import { limit } from './b';`);
    assert.deepEqual(await fixes('<p>\n  {‸qqq}\n</p>;'), [
      '<p>\n  {/* $FlowFixMe[cannot-resolve-name] */}\n  {qqq}\n</p>;',
    ]);
    assert.deepEqual(await fixes('<p\n  id={‸qqq} />;'), ['<p\n  // $FlowFixMe[cannot-resolve-name]\n  id={qqq} />;']);
    assert.deepEqual(await fixes('`\n${‸qqq}`;'), []);
  });
});

describe('the protocol', () => {
  test('a place that is not there gets an empty answer, and a malformed request an error', async (t) => {
    const { client, at } = await editing(t, { 'a.js': 'let ‸a = 1;' });
    assert.equal(await client.ask('hover', 'a.js', { position: range(9, 9).start }), null);
    assert.deepEqual(await client.ask('definition', 'none.js', { position: ORIGIN }), []);
    assert.equal(await client.ask('hover', 'other://x', { position: ORIGIN }), null);
    await assert.rejects(client.ask('hover', 'a.js', { position: { line: 'one' } }), { code: -32602 });
    await assert.rejects(client.connection.sendRequest('textDocument/hover', {}), { code: -32602 });
    await assert.rejects(client.connection.sendRequest('no/such', {}), { code: -32601 });
    await client.connection.sendNotification('textDocument/didOpen', {});
    await client.edit('a.js', { range: 1 });
    assert.match((await client.ask('hover', ...at(0))).contents.value, /a: number/);
  });

  test('a message that cannot be read gets an error, and the server goes on', async (t) => {
    const client = launch(t);
    let output = '';
    client.server.stdout.on('data', (chunk) => (output += chunk));
    for (const body of ['{oops', '{"id":"lost"}'])
      client.server.stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
    await assert.rejects(client.ask('hover', 'a.js', { position: ORIGIN }), { code: -32002 });
    assert.equal((await client.initialize()).serverInfo.name, 'millrace');
    assert.match(output, /"id":null,"error":\{"code":-32700/);
    assert.match(output, /"id":"lost","error":\{"code":-32600/);
  });

  test('a message may arrive in pieces, after a header that gives no length', async (t) => {
    const { client, at } = await editing(t, { 'a.js': 'let ‸a = 1;' });
    const change = { textDocument: { uri: client.uri('a.js'), version: 2 }, contentChanges: [{ text: 'let a = "é";' }] };
    const body = JSON.stringify({ jsonrpc: '2.0', method: 'textDocument/didChange', params: change });
    for (const byte of Buffer.from(`Length: 1\r\n\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`)) {
      await new Promise((resolve) => client.server.stdin.write(Buffer.of(byte), resolve));
    }
    assert.match((await client.ask('hover', ...at(0))).contents.value, /a: string/);
  });

  test('a client that is slow to read gets long answers whole and in order', async (t) => {
    const names = Array.from({ length: 10_000 }, (_, index) => `é${index}`);
    const { client, at } = await editing(t, { 'a.js': `let ‸a = 1;\n${names.map((name) => `let ${name} = 1;`).join('\n')}` });
    await client.shows('a.js', []);
    client.server.stdout.pause();
    const answers = Promise.all([client.ask('documentSymbol', 'a.js', {}), client.ask('hover', ...at(0))]);
    setTimeout(() => client.server.stdout.resume(), 500);
    const [symbols, hover] = await answers;
    assert.deepEqual(symbols.map(({ name }) => name), ['a', ...names]);
    assert.match(hover.contents.value, /a: /);
  });

  test('a request that is cancelled, or overtaken by an edit, is not answered', async (t) => {
    const { client, at } = await editing(t, { 'a.js': 'let ‸a = 1;' });
    await client.shows('a.js', []);
    // The messages arrive together, and the check of the first keeps the requests waiting.
    client.server.stdin.cork();
    const source = new CancellationTokenSource();
    client.edit('a.js', { text: `let a = 1;${'a + 1;'.repeat(50_000)}` });
    const cancelled = assert.rejects(client.ask('references', ...at(0), source.token), { code: -32800 });
    const overtaken = assert.rejects(client.ask('references', ...at(0)), { code: -32801 });
    source.cancel();
    client.edit('a.js', { text: 'let a = "";' });
    setTimeout(() => client.server.stdin.uncork(), 50);
    await Promise.all([cancelled, overtaken]);
    assert.match((await client.ask('hover', ...at(0))).contents.value, /a: string/);
  });

  test('a search that has started can be cancelled', async (t) => {
    const user = `import { a } from './a';${'a + 1;'.repeat(2000)}`;
    const users = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`user${index}.js`, user]));
    const { client, at } = await editing(t, { 'a.js': 'export const ‸a = 1;', ...users });
    await client.shows('a.js', []);
    const source = new CancellationTokenSource();
    const search = assert.rejects(client.ask('references', ...at(0), source.token), { code: -32800 });
    // Messages are taken in order, so this one's refusal shows that the search has begun.
    await assert.rejects(client.connection.sendRequest('no/such', {}), { code: -32601 });
    source.cancel();
    await search;
    assert.match((await client.ask('hover', ...at(0))).contents.value, /a: /);
  });

  test('the server exits with 0 after shutdown, and with 1 when its client goes away', async (t) => {
    const [polite, sudden] = [(await editing(t, { 'a.js': '‸' })).client, (await editing(t, { 'a.js': '‸' })).client];
    await polite.connection.sendRequest('shutdown');
    await assert.rejects(polite.ask('hover', 'a.js', { position: ORIGIN }), { code: -32600 });
    await polite.connection.sendNotification('exit');
    await sudden.shows('a.js', []);
    sudden.server.stdin.end();
    assert.deepEqual(await Promise.all([polite.exited, sudden.exited]), [0, 1]);
  });
});

test('type-at prints the type at a place', (t) => {
  const cwd = folder(t, { 'a.js': `import { b } from './b';\nb;`, 'b.js': 'export const b: number = 1;' });
  const run = (...args) => {
    const { status, stdout, stderr } = spawnSync(MILLRACE[0], [MILLRACE[1], 'type-at', ...args], {
      cwd,
      encoding: 'utf8',
    });
    return [status, (stdout + stderr).trim()];
  };
  assert.deepEqual(run('a.js', '2', '1'), [0, 'number']);
  assert.deepEqual(JSON.parse(run('a.js', '2', '1', '--json')[1]).end, { line: 2, column: 2 });
  assert.deepEqual(run('a.js', '9', '1'), [0, '']);
  assert.deepEqual(run('a.js', 'x', '1'), [1, 'millrace: the line must be a whole number from 1, not "x"']);
  assert.match(run('none.js', '1', '1')[1], /none\.js: there is no such file/);
});
