// The names that a test runner provides. They exist in test files only, so they cannot be globals of the checker.
'use strict';

const JEST_GLOBALS = new Set([
  ...['afterAll', 'afterEach', 'beforeAll', 'beforeEach', 'describe', 'expect', 'it', 'jest', 'test'],
  ...['fdescribe', 'fit', 'xdescribe', 'xit', 'xtest'],
]);
const TEST_FILE =
  /(^|\/)(__tests__|__mocks__|tests?|spec)\/|(^|[/.])(test|spec)\.\w+$|(^|\/)(jest[.-]setup|setupTests)\.\w+$/;

/**
 * @param {import('../../index').Diagnostic} diagnostic
 * @param {import('./report').Report['sources']} sources
 * @param {(file: string) => boolean} [isTestFile] for test files with unconventional names
 */
function isAboutTestGlobal(diagnostic, sources, isTestFile) {
  const { code, file } = diagnostic;
  if (code !== 'cannot-resolve-name' || !(TEST_FILE.test(file) || isTestFile?.(file))) return false;
  return JEST_GLOBALS.has(sources.textAt(diagnostic));
}

module.exports = { isAboutTestGlobal };
