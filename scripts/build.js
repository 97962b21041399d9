// Builds the checkout's own addon, millrace.node. Usage: node scripts/build.js [release|dev]
'use strict';
const path = require('node:path');
const { buildAddon } = require('./lib/addon');
const { ROOT } = require('./lib/script');

buildAddon({ profile: process.argv[2] ?? 'release', destination: path.join(ROOT, 'millrace.node') });
