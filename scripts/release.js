// The release workflow's two steps.
//   node scripts/release.js build PLATFORM   builds that platform's addon into its package under npm/
//   node scripts/release.js assemble         readies all packages for publishing, once every addon is in place
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { TARGETS } = require('../js/platform');
const { buildAddon } = require('./lib/addon');
const { ROOT, fail } = require('./lib/script');

/** @param {string} platform */
const addonOf = (platform) => path.join(ROOT, 'npm', platform, `millrace.${platform}.node`);

/**
 * @param {string} folder
 * @param {object} fields
 */
function amendManifest(folder, fields) {
  const file = path.join(folder, 'package.json');
  fs.writeFileSync(file, `${JSON.stringify({ ...require(file), ...fields }, null, 2)}\n`);
}

/** @param {string} platform */
function build(platform) {
  const target = new Map(Object.entries(TARGETS)).get(platform);
  if (!target) fail(`unknown platform ${platform}; there are ${Object.keys(TARGETS).join(', ')}`);
  buildAddon({ profile: 'release', target, destination: addonOf(platform) });
}

/** Only now does the main package depend on the others: in the repository that would name unpublished packages. */
function assemble() {
  const { version } = require('../package.json');
  const platforms = Object.keys(TARGETS);
  const missing = platforms.filter((platform) => !fs.existsSync(addonOf(platform)));
  if (missing.length > 0) fail(`no addon has been built for ${missing.join(', ')}`);
  for (const platform of platforms) {
    const folder = path.dirname(addonOf(platform));
    amendManifest(folder, { version });
    fs.copyFileSync(path.join(ROOT, 'LICENSE'), path.join(folder, 'LICENSE'));
  }
  const optionalDependencies = Object.fromEntries(platforms.map((platform) => [`millrace-${platform}`, version]));
  amendManifest(ROOT, { optionalDependencies });
}

const [step, platform] = process.argv.slice(2);
if (step === 'build') build(platform);
else if (step === 'assemble') assemble();
else fail('usage: node scripts/release.js build PLATFORM | assemble');
