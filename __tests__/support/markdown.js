// Reads a Markdown file of language tests. The format is described in ../language/README.md.
'use strict';

const FILE_LANGUAGES = new Set(['js', 'jsx', 'ts', 'tsx', 'flow', 'json', 'ini']);
const DEFAULT_NAMES = { js: 'main.js', jsx: 'main.jsx', ts: 'main.ts', tsx: 'main.tsx', ini: '.flowconfig' };
const EXPECTATION = /\s*\/\/ ?(error|warning)(?::|\s*$)/;
const ITEM = /^\s*([a-z][a-z0-9-]*)(?:\s+"((?:[^"\\]|\\.)*)")?\s*(,?)/;

/** Splits a line into its code and the diagnostics that its trailing comment expects. */
function splitLine(line, fail) {
  const start = line.search(EXPECTATION);
  if (start < 0) return { code: line, expected: [] };
  const expected = [];
  let rest = line.slice(start);
  while (rest.trim() !== '') {
    const opening = EXPECTATION.exec(rest);
    if (opening?.index !== 0) fail(`cannot read "${rest.trim()}" in an expectation`);
    rest = rest.slice(opening[0].length);
    for (let more = true; more;) {
      const item = ITEM.exec(rest) ?? fail(`"// ${opening[1]}:" needs a code`);
      expected.push({ severity: opening[1], code: item[1], text: item[2]?.replace(/\\(.)/g, '$1') });
      rest = rest.slice(item[0].length);
      more = item[3] !== '';
    }
  }
  return { code: line.slice(0, start), expected };
}

/** The file that a fence's info string names, or undefined for a block that is only prose. */
function fileNamed(info, fail) {
  const [language, name] = info.trim().split(/\s+/);
  if (name) return name;
  if (language.includes('.')) return language;
  if (language === 'flowconfig') return '.flowconfig';
  if (FILE_LANGUAGES.has(language)) return DEFAULT_NAMES[language] ?? fail(`a ${language} block needs a file name`);
  return language === 'text' ? undefined : fail('a block needs a language, such as js, or text if it is no file');
}

/**
 * Returns [{ title, line, knownWrong, files: Map<name, { text, firstLine }>, expected }], where each expected
 * diagnostic is { file, line, severity, code, text }.
 */
function parseTests(markdown, source) {
  const lines = markdown.split(/\r?\n/);
  const tests = [];
  let index = 0;
  const fail = (message) => {
    throw new Error(`${source}:${index + 1}: ${message}`);
  };
  for (; index < lines.length; index++) {
    const heading = /^#+\s+(.*)/.exec(lines[index]);
    if (heading) {
      const title = heading[1].trim();
      tests.push({
        title,
        line: index + 1,
        knownWrong: title.includes('(known wrong)'),
        files: new Map(),
        expected: [],
      });
    }
    const fence = /^(`{3,})([^`]*)$/.exec(lines[index]);
    if (!fence) continue;
    const file = fileNamed(fence[2], fail);
    const end = lines.findIndex((line, at) => at > index && line.trimEnd() === fence[1]);
    if (end < 0) fail('this block is never closed');
    if (file !== undefined) {
      const test = tests.at(-1) ?? fail('a block needs a heading above it');
      if (test.files.has(file)) fail(`${file} appears twice under "${test.title}"`);
      const firstLine = index + 2;
      let text = '';
      for (index++; index < end; index++) {
        const { code, expected } = splitLine(lines[index], fail);
        text += `${code}\n`;
        test.expected.push(...expected.map((item) => ({ ...item, file, line: index + 2 - firstLine })));
      }
      test.files.set(file, { text, firstLine });
    }
    index = end;
  }
  return tests.filter((test) => test.files.size > 0);
}

/** One sentence for each way in which the diagnostics differ from what the test expects, at its line of the Markdown. */
function differences(test, diagnostics, source) {
  const unexpected = [...diagnostics];
  const missing = [];
  // Expectations that quote a message choose first, so that a looser one cannot take their diagnostic.
  for (const wanted of [...test.expected].sort((a, b) => Number(!a.text) - Number(!b.text))) {
    const at = unexpected.findIndex(
      ({ file, start, severity, code, message }) =>
        file === wanted.file &&
        start.line === wanted.line &&
        severity === wanted.severity &&
        code === wanted.code &&
        message.includes(wanted.text ?? ''),
    );
    if (at < 0) missing.push(wanted);
    else unexpected.splice(at, 1);
  }
  const place = (file, line) =>
    test.files.has(file) ? `${source}:${test.files.get(file).firstLine + line - 1}` : `${file}:${line}`;
  return [
    ...missing.map(
      ({ file, line, severity, code, text }) =>
        `${place(file, line)}: missing ${severity} ${code}${text ? ` "${text}"` : ''}`,
    ),
    ...unexpected.map(
      ({ file, start, severity, code, message }) =>
        `${place(file, start.line)}:${start.column}: unexpected ${severity} ${code}: ${message}`,
    ),
  ];
}

module.exports = { differences, parseTests };
