// `prepack` and `prepare`: builds the addon that goes into a tarball or an install from git. With --undo, removes it.
// It is named for its platform, and never taken from millrace.node, which may be a development build.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { currentPlatform } = require('../js/platform');
const { buildAddon } = require('./lib/addon');
const { ROOT } = require('./lib/script');

/** npm also runs `prepare` after `prepack`, and after it installs this checkout's own development tools. */
function isNeedless() {
  const { npm_lifecycle_event: event, npm_command: command, npm_config_local_prefix: prefix } = process.env;
  const isInCheckout = prefix !== undefined && fs.realpathSync(prefix) === fs.realpathSync(ROOT);
  return event === 'prepare' && command !== 'link' && isInCheckout;
}

function removePackedAddons() {
  for (const name of fs.readdirSync(ROOT)) if (/^millrace\..+\.node$/.test(name)) fs.rmSync(path.join(ROOT, name));
}

if (process.argv.includes('--undo')) {
  removePackedAddons();
} else if (!isNeedless()) {
  const profile = process.env.MILLRACE_PACK_PROFILE ?? 'release';
  if (profile !== 'release') console.error(`millrace: packing a ${profile} build, as MILLRACE_PACK_PROFILE asks.`);
  removePackedAddons();
  buildAddon({ profile, destination: path.join(ROOT, `millrace.${currentPlatform()}.node`) });
}
