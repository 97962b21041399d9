// Makes the checkout usable: its dependencies, and its own addon, millrace.node.
// Usage: node scripts/build.js [release|dev]
'use strict';
const path = require('node:path');
const { buildAddon } = require('./lib/addon');
const { installDependencies } = require('./lib/packages');
const { ROOT } = require('./lib/script');

buildAddon({ profile: process.argv[2] ?? 'release', destination: path.join(ROOT, 'millrace.node') });
installDependencies();
