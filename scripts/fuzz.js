// `npm run fuzz -- TARGET [SECONDS]`: fuzzes one target of fuzz/ with cargo-fuzz, from the examples in tests and docs.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, fail, run } = require('./lib/script');

const MAX_BYTES = 3_000;
const SECONDS_PER_INPUT = 20;
const FENCED = /^```(\S+) ?(\S*).*\n([^]*?)^```/gm;

/** @typedef {{ name: string, text: string }} Block */

/**
 * What each target takes of one section's code blocks.
 * @type {Record<string, (blocks: Block[]) => string[]>}
 */
const SEEDS = {
  dialect: (blocks) => textsOf(blocks, ({ name }) => /\.(js|flow)$/.test(name)),
  jsdoc: (blocks) => textsOf(blocks, ({ text }) => text.includes('/**')),
  specifications: (blocks) => textsOf(blocks, ({ text }) => /\/\*@|@verify/.test(text)),
  flowconfig: (blocks) => textsOf(blocks, ({ text }) => /^\[[a-z]+\]$/m.test(text)),
  cache: () => [],
  check: (blocks) => [blocks.map(({ name, text }) => `//// ${name}\n${text}`).join('')],
};

/**
 * @param {Block[]} blocks
 * @param {(block: Block) => boolean} isWanted
 */
function textsOf(blocks, isWanted) {
  return blocks.filter(isWanted).map(({ text }) => text);
}

/** @returns {Block[][]} the code under each heading of the tests and the manual, without its expectations */
function readSections() {
  const pages = ['__tests__', 'docs'].flatMap((folder) =>
    fs.readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((name) => path.join(ROOT, folder, name)),
  );
  const sections = pages.filter((page) => page.endsWith('.md')).flatMap((page) => fs.readFileSync(page, 'utf8').split(/^#+ /m));
  return sections.map((section) =>
    [...section.matchAll(FENCED)].map(([, language, name, text]) => ({
      name: name.includes('.') ? name : language.includes('.') ? language : `main.${language}`,
      text: text.replace(/ *\/\/ (error|warning):.*/g, ''),
    })),
  );
}

const [target, seconds = '120'] = process.argv.slice(2);
if (!Object.hasOwn(SEEDS, target)) fail(`name one of the targets: ${Object.keys(SEEDS).join(', ')}`);
const corpus = path.join(ROOT, 'fuzz', 'corpus', target);
fs.mkdirSync(corpus, { recursive: true });
const seeds = readSections().flatMap(SEEDS[target]).filter((seed) => seed !== '' && seed.length <= MAX_BYTES);
seeds.forEach((seed, index) => fs.writeFileSync(path.join(corpus, `seed-${index}`), seed));

// Without a sanitizer, stable Rust is enough.
const build = ['--sanitizer', 'none', '--dev'];
const limits = [`-max_total_time=${seconds}`, `-max_len=${MAX_BYTES}`, `-timeout=${SECONDS_PER_INPUT}`];
run('cargo', ['fuzz', 'run', ...build, target, '--', ...limits]);
