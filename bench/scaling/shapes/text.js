// What the generators share.
'use strict';

/**
 * @typedef {(size: number) => string | Record<string, string>} Shape the text of `main.js`, or a project that has one
 * @typedef {'flow' | 'infer' | 'infer-flow' | 'editor' | 'verify' | 'verify-ts'} Way
 * @typedef {{ size: number, ways: Way[], shapes: Record<string, Shape> }} Family
 */

/** @type {Way[]} */
const EVERY_WAY = ['flow', 'infer', 'infer-flow', 'editor', 'verify', 'verify-ts'];

/**
 * @param {number} count
 * @param {(index: number) => string} item
 */
const many = (count, item, separator = '\n') => Array.from({ length: count }, (_, index) => item(index)).join(separator);

/**
 * @param {number} depth
 * @param {string} open
 * @param {string} core
 */
const nest = (depth, open, core, close = '') => open.repeat(depth) + core + close.repeat(depth);

module.exports = { EVERY_WAY, many, nest };
