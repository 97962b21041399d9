// Finds and starts the machine's own Chromium.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { until } = require('./workspace');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
const OFFLINE = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];

function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
}

/** Options for a test that needs the browser. */
function needsChromium() {
  const skip = !findChromium() && !process.env.MILLRACE_REQUIRE_CHROMIUM;
  return { skip: skip && 'skipped: no Chromium on the PATH or in $CHROMIUM' };
}

/** A browser that is closed when the test ends. */
async function openBrowser(t) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('no Chromium on the PATH or in $CHROMIUM');
  const browser = await require('playwright-core').chromium.launch({ executablePath, args: OFFLINE });
  t.after(() => browser.close());
  return async function openPage(url) {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    // An update sent before the page has heard from its dev server would be lost.
    let connected = false;
    page.on('websocket', (socket) => socket.once('framereceived', () => (connected = true)));
    await page.goto(url);
    await until(() => connected);
    return page;
  };
}

module.exports = { findChromium, needsChromium, openBrowser };
