// What both bundlers' dev servers must do, in a real browser.
'use strict';
const assert = require('node:assert/strict');
const { openBrowser } = require('./chromium');
const { until } = require('./workspace');

const MARKUP = '<script>window.injected=1</script><img src=x onerror=window.injected=1>';
/** A module that shows its label when it loads. Its type error is in a function that never runs. */
const view = (label, body = '') => `document.body.dataset.label = '${label}';\nexport function unused() { ${body} }\n`;
const BROKEN = `const f = null; f('${MARKUP}');`;

/** `overlayText(page)` resolves to the overlay's text, or to null when it is closed. */
async function exerciseDevServer(t, { app, server, url, overlayText }) {
  const openPage = await openBrowser(t);
  const text = (page) => overlayText(page).catch(() => undefined);
  const shows = (page, pattern) =>
    until(
      async () => pattern.test((await text(page)) ?? ''),
      () => `${pattern} in the overlay\n${server.output}`,
    );
  const clears = (page) =>
    until(
      async () => (await text(page)) === null,
      () => `the overlay to close\n${server.output}`,
    );
  const labelled = (page, label) =>
    until(
      () => page.evaluate(`document.body.dataset.label === '${label}'`),
      () => `${label}\n${server.output}`,
    );

  const page = await openPage(url);
  await labelled(page, 'first');
  await page.evaluate('window.survivor = true');

  await t.test('an error reaches the terminal and the overlay as text, and the update is still applied', async () => {
    app.write({ 'src/view.js': view('second', BROKEN) });
    await server.next(/not-a-function/);
    await labelled(page, 'second');
    await shows(page, /not-a-function/);
    await shows(page, /src\/view\.js:2:\d+[^]*<script>window\.injected=1<\/script>/);
    assert.equal(await page.evaluate('window.injected'), undefined);
  });

  await t.test('a page opened later shows it, and goes on updating in place', async () => {
    const later = await openPage(url);
    await shows(later, /not-a-function/);
    await later.evaluate('window.survivor = true');
    app.write({ 'src/view.js': view('third', BROKEN) });
    await labelled(later, 'third');
    await shows(later, /not-a-function/);
    assert.equal(await later.evaluate('window.survivor'), true);
    await later.close();
  });

  await t.test('the fix clears it', async () => {
    app.write({ 'src/view.js': view('fourth') });
    await labelled(page, 'fourth');
    await clears(page);
  });

  await t.test('files outside the bundle are noticed as they are added, renamed and removed', async () => {
    app.write({ 'src/new/extra.js': `import './${MARKUP}';\n` });
    await shows(page, /extra\.js/);
    await shows(page, /<img src=x[^]*cannot-resolve-module/);
    assert.equal(await page.evaluate('window.injected'), undefined);
    app.rename('src/new/extra.js', 'src/new/renamed.js');
    await shows(page, /renamed\.js/);
    app.write({ 'src/new': null });
    await clears(page);
  });

  await t.test('so is a configuration that breaks and is mended', async () => {
    app.write({ 'millrace.config.json': '{ "moed": 1 }' });
    await shows(page, /moed/);
    app.write({ 'millrace.config.json': '{}' });
    await clears(page);
  });

  assert.equal(await page.evaluate('window.survivor'), true, 'the page was reloaded');
}

/** A Flow project whose types.js is in no bundle. The annotations are comments, so nothing has to strip them. */
const TYPES_ONLY = {
  '.flowconfig': '[options]\n',
  'src/types.js': '// @flow\nexport type Id = number;\n',
  'src/index.js': "// @flow\n/*:: import type { Id } from './types'; */\nexport const id /*: Id */ = 1;\n",
};

/** Source for a script that closes a tool and reports whether the checker's threads ended with it. */
const THREAD_COUNT = `
const threads = () => require('node:fs').readdirSync('/proc/self/task').filter((id) => {
  try { return require('node:fs').readFileSync('/proc/self/task/' + id + '/comm', 'utf8').startsWith('millrace'); } catch { return false; }
}).length;
async function expectThreadsToEnd(close) {
  const before = process.platform === 'linux' ? threads() : 1;
  await close();
  while (process.platform === 'linux' && threads() > 0) await new Promise((wake) => setTimeout(wake, 20));
  console.log(before > 0 ? 'threads ended' : 'no threads were seen');
}
`;

module.exports = { THREAD_COUNT, TYPES_ONLY, exerciseDevServer, view };
