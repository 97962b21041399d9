'use strict';
const js = require('@eslint/js');
const globals = require('globals');

module.exports = [
  { ignores: ['target/', 'declarations/', '**/dist/', 'examples/vite-flow/src/', 'bench/packages/', 'bench/.work/'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'smart'],
      'no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  {
    files: ['**/*.js'],
    ignores: ['examples/**'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { strict: 'error' },
  },
  { files: ['examples/**', 'js/vite/overlay.mjs'], languageOptions: { globals: globals.browser } },
  { files: ['examples/**/*.test.js'], languageOptions: { globals: globals.jest } },
];
