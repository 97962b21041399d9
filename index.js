'use strict';
const { Checker, check, checkSync } = require('./js/checker');

module.exports = { Checker, check, checkSync };
