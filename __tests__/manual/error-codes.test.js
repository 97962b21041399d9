// Every error code has a page in docs/errors, and the checker does with its examples what the page says.
'use strict';
const assert = require('node:assert/strict');
const { after, describe, it } = require('node:test');
const { Checker } = require('../..');
const { readExplanations } = require('../../js/cli/explanations');
const { LINT_CODE } = require('../../js/format/flow');
const { read } = require('../support/checkout');
const { differences, parseTests } = require('../support/markdown');

/** No input is known to cause it. */
const WITHOUT_EXAMPLE = 'internal-error';

const explanations = readExplanations();
const checker = new Checker();
after(() => checker.dispose());

/** The files before "Wrong:" belong to both examples, and the errors marked in them to the wrong one. */
function examplesOf({ code, markdown }) {
  const [, shared, wrong, right] = /^([^]*)^Wrong:$([^]*)^Right:$([^]*)/m.exec(markdown) ?? assert.fail('no examples');
  const [bad, good] = [wrong, right].map((own) => parseTests(`# ${code}\n${shared}${own}`, code)[0]);
  return { wrong: bad, right: { ...good, expected: [] } };
}

/** A `.flowconfig` that does what the page asks of the user to get this lint. */
function configurationFor({ code, markdown }) {
  const prose = markdown.replaceAll('\n', ' ');
  if (!prose.includes('lint is off by default')) return {};
  const option = /and needs `(.*?)`/.exec(prose)?.[1] ?? '';
  return { '.flowconfig': `[options]\nall=true\n${option}\n[lints]\n${code}=error\n` };
}

function diagnosticsOf(example, configuration) {
  const files = Object.fromEntries([...example.files].map(([name, { text }]) => [name, text]));
  return checker.checkSync({ 'millrace.config.json': '{ "mode": "flow" }', ...configuration, ...files }).diagnostics;
}

it('the pages explain exactly the codes that the checker has, each once', () => {
  const codes = [...read('src/diagnostic/code.rs').matchAll(/^ +\w+ = "(.*)",/gm)].map(([, code]) => code);
  const explained = explanations.map(({ code }) => code);
  const unexplained = codes.filter((code) => !explained.includes(code));
  const surplus = explained.filter((code, at) => !codes.includes(code) || explained.indexOf(code) !== at);
  assert.deepEqual({ unexplained, surplus }, { unexplained: [], surplus: [] });
});

it("Flow's JSON calls a code a lint exactly if the page on lints has it", () => {
  assert.deepEqual(explanations.filter(({ code, topic }) => LINT_CODE.test(code) !== topic.endsWith('lints')), []);
});

describe('the wrong example gets its error, and the right one none', () => {
  for (const explanation of explanations.filter(({ code }) => code !== WITHOUT_EXAMPLE)) {
    const { code } = explanation;
    it(code, () => {
      const { wrong, right } = examplesOf(explanation);
      const configuration = configurationFor(explanation);
      assert.ok(wrong.expected.some((expected) => expected.code === code), 'no line is marked with this code');
      const faults = [wrong, right].flatMap((one) => differences(one, diagnosticsOf(one, configuration), code));
      assert.deepEqual(faults, []);
      if ('.flowconfig' in configuration) assert.deepEqual(diagnosticsOf(wrong, {}), [], 'the lint is not off');
    });
  }
});
