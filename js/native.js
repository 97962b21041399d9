// Finds and loads the addon: a checkout's own build, else the one packed with this copy, else the platform's package.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { TARGETS, currentPlatform } = require('./platform');

const PACKAGE_ROOT = path.join(__dirname, '..');
const BUILD_FROM_SOURCE = 'install Millrace from its git URL, with scripts enabled, which builds it with Rust';

/**
 * @param {string} message
 * @param {unknown} [cause]
 */
function addonError(message, cause) {
  return Object.assign(new Error(message, cause ? { cause } : undefined), { code: 'ERR_MILLRACE_ADDON' });
}

/** @param {string} platform */
function advice(platform) {
  if (fs.existsSync(path.join(PACKAGE_ROOT, 'Cargo.toml'))) return `Run "npm run build" in ${PACKAGE_ROOT}.`;
  const packed = fs.readdirSync(PACKAGE_ROOT).flatMap((name) => /^millrace\.(.+)\.node$/.exec(name)?.[1] ?? []);
  if (packed.length > 0) {
    return `This copy was packed for ${packed.join(', ')}. Pack it again on this platform, or ${BUILD_FROM_SOURCE}.`;
  }
  if (!(platform in TARGETS)) return `There is no prebuilt addon for this platform: ${BUILD_FROM_SOURCE}.`;
  return `Install again without omitting optional dependencies, or ${BUILD_FROM_SOURCE}.`;
}

/** @param {string} name */
function platformPackage(name) {
  let manifest;
  try {
    manifest = require.resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
  const [found, wanted] = [require(manifest).version, require('../package.json').version];
  if (found !== wanted) {
    throw addonError(`Millrace ${wanted} cannot use ${name} ${found}. Install the same version of both.`);
  }
  return require.resolve(name);
}

/** @returns {string} */
function findAddon() {
  const built = path.join(PACKAGE_ROOT, 'millrace.node');
  if (fs.existsSync(built)) return built;
  const platform = currentPlatform();
  const packed = path.join(PACKAGE_ROOT, `millrace.${platform}.node`);
  const found = fs.existsSync(packed) ? packed : platformPackage(`millrace-${platform}`);
  if (found) return found;
  throw addonError(
    `Millrace has no addon for ${platform}: it looked for millrace.node and millrace.${platform}.node in ` +
      `${PACKAGE_ROOT}, and for the package millrace-${platform}. ${advice(platform)}`,
  );
}

/** @returns {any} */
function loadAddon() {
  const file = findAddon();
  try {
    return require(file);
  } catch (error) {
    const reason = /** @type {Error} */ (error).message;
    throw addonError(
      `Millrace cannot load ${file} (${reason}). To get one for this system, ${BUILD_FROM_SOURCE}.`,
      error,
    );
  }
}

module.exports = loadAddon();
