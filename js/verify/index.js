// How the addon starts the z3-solver package when there is no Z3 executable.
'use strict';
const path = require('node:path');

/** A program and its arguments. */
const Z3_HOST = [process.execPath, path.join(__dirname, 'z3-host.js')];

module.exports = { Z3_HOST };
