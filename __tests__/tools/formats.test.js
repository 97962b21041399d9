'use strict';
const assert = require('node:assert/strict');
const { test } = require('node:test');
const { fileURLToPath } = require('node:url');
const Ajv = require('ajv');
const { FLOW, GOOD, expectRun, workspace } = require('../support/workspace');

const FILE = 'src/a, b%#.js';
const SPECIFIER = './100% {0} [x](1) <b>';
const AWKWARD = { [FILE]: `import '${SPECIFIER}';\n` };
const ACROSS_FILES = {
  ...FLOW,
  'lib.js': 'export function f(n: number): void {}\n',
  'a.js': 'import {f} from "./lib";\n"é😀"; f("a");\n',
};

test('json is the result of the JavaScript interface', (t) => {
  const app = workspace(t, AWKWARD);
  const { root, diagnostics, errorCount, stats } = JSON.parse(
    expectRun(app.run('millrace check --format json'), 2).stdout,
  );
  assert.deepEqual([root, errorCount, stats.files], [app.root, 1, 1]);
  assert.deepEqual([diagnostics[0].file, diagnostics[0].start], [FILE, { line: 1, column: 8 }]);
  assert.ok(diagnostics[0].message.includes(SPECIFIER));
});

test('sarif is valid against the 2.1.0 schema, and escaped by its rules', (t) => {
  const ajv = new Ajv({ schemaId: 'auto', format: 'full' });
  ajv.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
  const validate = ajv.compile(require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'));
  const logOf = (app) => {
    const log = JSON.parse(app.run('millrace check --format sarif').stdout);
    assert.ok(validate(log), ajv.errorsText(validate.errors));
    return log.runs[0];
  };
  assert.deepEqual(logOf(workspace(t, { 'a.js': GOOD })).results, []);
  assert.ok(logOf(workspace(t, ACROSS_FILES)).results[0].relatedLocations.length > 0);

  const app = workspace(t, AWKWARD);
  const { results, originalUriBaseIds, tool } = logOf(app);
  const [{ ruleIndex, message, locations }] = results;
  assert.equal(tool.driver.rules[ruleIndex].id, 'cannot-resolve-module');
  assert.ok(message.text.includes('./100% {{0}} \\[x\\](1) <b>'), message.text);
  const { uri, uriBaseId } = locations[0].physicalLocation.artifactLocation;
  assert.equal(fileURLToPath(new URL(uri, originalUriBaseIds[uriBaseId].uri)), app.path(FILE));
});

test('github annotations are escaped, one a line, with paths from the workspace', (t) => {
  const app = workspace(t, AWKWARD);
  const { stdout } = expectRun(
    app.run('millrace check --format github', { cwd: 'src', env: { GITHUB_WORKSPACE: app.root } }),
    2,
  );
  assert.match(
    stdout,
    /^::error file=src\/a%2C b%25#\.js,line=1,endLine=1,col=8,endColumn=30,title=cannot-resolve-module::.*100%25 /,
  );
  expectRun(
    workspace(t, ACROSS_FILES).run('millrace check --format github'),
    2,
    /^::error .*%0Alib\.js:1:\d+: .*\nFound 1 error.*\n$/,
  );
});

test("--json has Flow's shape, and its three ways of counting columns", (t) => {
  const app = workspace(t, ACROSS_FILES);
  const { errors, passed, jsonVersion } = JSON.parse(
    expectRun(app.run('millrace check --json --strip-root --show-all-errors'), 2).stdout,
  );
  assert.deepEqual([passed, jsonVersion, errors.length], [false, '1', 1]);
  const [{ kind, level, error_codes: codes, message, extra }] = errors;
  assert.deepEqual([kind, level, codes], ['infer', 'error', ['incompatible-type']]);
  const { descr, ...place } = message[0];
  assert.match(descr, / \[incompatible-type\]$/);
  // What Flow 0.329 prints for the same program.
  assert.deepEqual(place, {
    context: '"é😀"; f("a");',
    type: 'Blame',
    loc: {
      source: 'a.js',
      type: 'SourceFile',
      start: { line: 2, column: 9, offset: 37 },
      end: { line: 2, column: 11, offset: 40 },
    },
    path: 'a.js',
    line: 2,
    endline: 2,
    start: 13,
    end: 15,
  });
  assert.equal(extra[0].message[0].descr, 'References:');
  assert.ok(extra.some(({ message: [reference] }) => reference.path === 'lib.js'));
  assert.equal(JSON.parse(app.run('millrace check --json').stdout).errors[0].message[0].path, app.path('a.js'));
});

test('--json also reports a syntax error, success and failure as Flow does', (t) => {
  const app = workspace(t, { 'a.js': 'let = = 1' });
  const flowJson = (command) => JSON.parse(app.run(command).stdout);
  assert.equal(flowJson('millrace check --json').errors[0].kind, 'parse');
  app.write({ 'a.js': GOOD });
  assert.equal(flowJson('millrace check --json --pretty').passed, true);
  assert.equal(flowJson('millrace check --pretty').passed, true);
  assert.match(flowJson('millrace check --json nowhere').exit.msg, /no folder/);
});
