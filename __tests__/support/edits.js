// A small project that changes at random: edits, additions, removals, renames, configuration, and steps back.
'use strict';
const { makersFor } = require('./drafts');

const SOURCES = [
  ...['a.js', 'a.js', 'b.js', 'b.js', 'c.js', 'c.js.flow', 'c.d.ts', 'd.js', 'd/index.js', 'd/main.js', 'e/main.js'],
  ...['node_modules/p/index.js', 'node_modules/p/index.d.ts', 'node_modules/p/other.js'],
];
const SETTINGS = {
  '.flowconfig': [
    '[options]\nall=true',
    '[options]\nall=true\n[untyped]\n.*/b.js',
    '[ignore]\nc.js\n[options]\nall=true',
    "[options]\nall=true\nmodule.name_mapper='^@/\\(.*\\)' -> '<PROJECT_ROOT>/\\1'\n[lints]\nuntyped-import=warn",
    '[options]\nall=true\n[declarations]\n.*/d/.*',
    '',
  ],
  'millrace.config.json': ['{}', '{ "exclude": ["b.js"] }', '{ "alias": { "@": "." } }', '{ "globals": ["shared"], "includeWarnings": true }'],
  'jsconfig.json': ['{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }', '{ "compilerOptions": { "baseUrl": "d" } }'],
  '.gitignore': ['d/', 'a.js'],
  'package.json': ['{ "type": "module" }', '{ "name": "p", "exports": "./a.js" }'],
  'd/package.json': ['{ "main": "main.js" }', '{}', '{'],
  'node_modules/p/package.json': ['{ "main": "other.js" }', '{ "types": "index.d.ts" }', '{ "exports": { "import": "./other.js", "default": "./index.js" } }'],
  'data.json': ['{ "n": 1 }', '{ "n": "s" }', '[', Buffer.from([0, 1, 2, 0])],
  'flow-typed/lib.js': ['declare type G = number;', '\ndeclare type G = string; declare module p { declare const v: G; }'],
};
/** How many earlier states can be returned to. A cache meets them again. */
const REMEMBERED = 8;

class ChangingProject {
  /** By name. */
  files = new Map();
  #drafts = new Map();
  #history = [];
  #random;
  #mode;

  constructor(random, mode) {
    this.#random = random;
    this.#mode = mode;
    for (const name of SOURCES) if (random.below(3) > 0) this.files.set(name, this.#edit(name)[name]);
  }

  /** Makes a change, and gives the new content of the files that it touches: null for those that are gone. */
  change() {
    const { below, pick } = this.#random;
    const edit = () => this.#edit(pick(SOURCES));
    const kinds = [this.#configure, this.#configure, this.#remove, this.#rename, this.#renameFolder, this.#stepBack];
    const roll = below(20);
    const changes = roll < kinds.length ? kinds[roll].call(this) : { ...edit(), ...(roll % 5 === 0 ? edit() : {}) };
    this.#history = [...this.#history.slice(1 - REMEMBERED), new Map(this.files)];
    for (const [name, content] of Object.entries(changes)) {
      if (content === null) this.files.delete(name);
      else this.files.set(name, content);
    }
    return changes;
  }

  #edit(name) {
    const { below } = this.#random;
    if (!this.#drafts.has(name) || below(30) === 0) {
      const makers = makersFor(this.#random, name, this.#mode);
      this.#drafts.set(name, { makers, lines: makers.map((make) => make()) });
    }
    const { makers, lines } = this.#drafts.get(name);
    const line = below(lines.length);
    lines[line] = makers[line]();
    return { [name]: lines.join('\n') };
  }

  #configure() {
    const name = this.#random.pick(Object.keys(SETTINGS));
    return { [name]: this.#random.pick([...SETTINGS[name], null, null]) };
  }

  #remove() {
    return { [this.#random.pick(SOURCES)]: null };
  }

  #rename() {
    const [from, to] = [this.#random.pick(SOURCES), this.#random.pick(SOURCES)];
    return { [to]: this.files.get(from) ?? null, [from]: this.files.get(to) ?? null };
  }

  #renameFolder() {
    const [from, to] = this.#random.shuffled(['d/', 'e/']);
    const moved = [...this.files].filter(([name]) => name.startsWith(from));
    return Object.fromEntries(moved.flatMap(([name, content]) => [[name, null], [name.replace(from, to), content]]));
  }

  #stepBack() {
    const earlier = this.#random.pick(this.#history) ?? this.files;
    const differing = [...earlier.keys(), ...this.files.keys()].filter((name) => earlier.get(name) !== this.files.get(name));
    return Object.fromEntries(differing.map((name) => [name, earlier.get(name) ?? null]));
  }
}

module.exports = { ChangingProject };
