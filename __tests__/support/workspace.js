// A user's project outside the checkout, and the real tools run in it.
'use strict';
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { files: PUBLISHED } = require('../../package.json');
const { CHECKOUT } = require('./checkout');

/** Far beyond what anything takes, even on a loaded machine: only a broken test waits this long. */
const PATIENCE_MS = Number(process.env.MILLRACE_TEST_PATIENCE_MS ?? 120_000);
const TOOLS = ['webpack', 'webpack-cli', 'webpack-dev-server', 'vite', 'jest', 'flow-remove-types', '@types'];
const BINS = {
  millrace: 'millrace/js/cli/millrace.js',
  webpack: 'webpack/bin/webpack.js',
  vite: 'vite/bin/vite.js',
  jest: 'jest/bin/jest.js',
};
const NOT_INHERITED = /^(npm_|NODE_TEST_CONTEXT$|FORCE_COLOR$|NO_COLOR$|GITHUB_|CI$|INIT_CWD$)/;

const GOOD = 'function run(f) { f(); }\nrun(() => 1);\n';
const BAD = 'function run(f) { f(); }\nrun(null);\n';
/** Makes a project one of Flow's, where every unknown name is an error. */
const FLOW = { '.flowconfig': '[options]\nall=true\n' };

function environment(more) {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name));
  return { ...Object.fromEntries(inherited), NO_COLOR: '1', ...more };
}

/** Resolves to the condition's first truthy value. */
async function until(condition, explain = () => String(condition)) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(25)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`gave up waiting for ${explain()}`);
}

class Running {
  output = '';
  #read = 0;

  constructor(child) {
    this.child = child;
    this.exited = new Promise((resolve) => child.on('close', resolve));
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (this.output += text));
  }

  /** Waits for output that matches, after what earlier calls matched. */
  async next(pattern) {
    const match = await until(
      () => pattern.exec(this.output.slice(this.#read)),
      () => `${pattern} in:\n${this.output.slice(this.#read)}`,
    );
    this.#read += match.index + match[0].length;
    return match;
  }
}

class Workspace {
  #running = [];

  constructor(t, files = {}) {
    this.root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'millrace-test-')));
    t.after(async () => {
      for (const { child } of this.#running) child.kill('SIGKILL');
      await Promise.all(this.#running.map(({ exited }) => exited));
      fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
    });
    this.write({ 'package.json': '{ "name": "app", "private": true }', ...files });
  }

  /** Stands in for `npm install`, which install.test.js does for real: a copy of the package, and links to the tools. */
  withPackages() {
    const installed = this.path('node_modules/millrace');
    const entries = fs.readdirSync(CHECKOUT).filter((entry) => /^(index\..*|package\.json)$/.test(entry));
    const folders = PUBLISHED.map((pattern) => pattern.split('/*')[0]).filter((name) => !name.includes('*'));
    for (const name of [...entries, ...folders]) {
      fs.cpSync(path.join(CHECKOUT, name), path.join(installed, name), { recursive: true });
    }
    fs.symlinkSync(path.join(CHECKOUT, 'millrace.node'), path.join(installed, 'millrace.node'));
    for (const name of Object.keys(require('../../package.json').dependencies)) {
      const link = path.join(installed, 'node_modules', name);
      fs.mkdirSync(path.dirname(link), { recursive: true });
      fs.symlinkSync(path.join(CHECKOUT, 'node_modules', name), link, 'junction');
    }
    for (const name of TOOLS) {
      fs.symlinkSync(path.join(CHECKOUT, 'node_modules', name), this.path(`node_modules/${name}`), 'junction');
    }
    return this;
  }

  path(name) {
    return path.join(this.root, name);
  }

  /** Writes files, or with null removes them. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      if (content === null) fs.rmSync(this.path(name), { recursive: true });
      else fs.writeFileSync(this.path(name), content);
    }
  }

  rename(from, to) {
    fs.renameSync(this.path(from), this.path(to));
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  #commandLine([tool, ...args]) {
    if (tool in BINS) return [process.execPath, [this.path(`node_modules/${BINS[tool]}`), ...args]];
    return [tool === 'node' ? process.execPath : tool, args];
  }

  /** Runs a command, given as words or a list, to its end. */
  run(command, { env, cwd = '.', timeout = PATIENCE_MS } = {}) {
    const [file, args] = this.#commandLine(Array.isArray(command) ? command : command.split(' '));
    const options = {
      cwd: path.resolve(this.root, cwd),
      env: environment(env),
      encoding: 'utf8',
      maxBuffer: Infinity,
      timeout,
    };
    const { status, stdout, stderr, error } = spawnSync(file, args, options);
    if (error) throw new Error(`${command}: ${error.message}\n${stdout}${stderr}`);
    return { status, stdout, stderr, output: stdout + stderr };
  }

  /** Starts a command that is ended with the test. */
  start(command, { env } = {}) {
    const [file, args] = this.#commandLine(Array.isArray(command) ? command : command.split(' '));
    const running = new Running(spawn(file, args, { cwd: this.root, env: environment(env) }));
    this.#running.push(running);
    return running;
  }
}

/** A project with Millrace and the tools installed. */
const workspace = (t, files) => new Workspace(t, files).withPackages();

/** Asserts a command's exit code and what it printed, showing all of its output on failure. */
function expectRun(result, status, ...patterns) {
  const wrong =
    result.status !== status
      ? `exit code ${status}, not ${result.status}`
      : patterns.find((p) => !p.test(result.output));
  require('node:assert').ok(wrong === undefined, `expected ${wrong}:\n${result.output}`);
  return result;
}

module.exports = { BAD, CHECKOUT, FLOW, GOOD, Workspace, expectRun, until, workspace };
