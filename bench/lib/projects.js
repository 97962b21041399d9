// Real projects, put together from what their authors publish on npm.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const { emptyFolder, fetchPackage } = require('./fetch');

/**
 * @typedef {object} Project
 * @property {'flow' | 'infer'} mode
 * @property {Array<{ spec: string, take: RegExp, into?: string, rename?: (file: string) => string }>} packages
 * @property {string} [flowconfig]
 * @property {string} [libdef] stands in for the dependencies, which are not installed
 */

const LIBDEF_FILE = 'flow-typed/stand-ins.js';
/** @param {string} name */
const assertionModule = (name) => `declare module '${name}' {
  declare module.exports: (condition: unknown, ...details: Array<unknown>) => void;
}\n`;

/** @type {(spec: string, take: RegExp) => Project} */
const plain = (spec, take) => ({ mode: 'infer', packages: [{ spec, take }] });

/** @type {Record<string, Project>} */
const PROJECTS = {
  relay: {
    mode: 'flow',
    // Relay publishes each source as X.js.flow, beside a stripped X.js.
    packages: ['relay-runtime', 'react-relay'].map((name) => ({
      spec: `${name}@21.0.1`,
      take: /\.js\.flow$/,
      into: name,
      rename: (file) => file.replace(/\.flow$/, ''),
    })),
    flowconfig: '[options]\nmunge_underscores=true\nmodule.system.node.allow_root_relative=true\n',
    libdef: `${['invariant', 'warning'].map(assertionModule).join('')}declare module 'areEqual' {
  declare module.exports: (one: unknown, other: unknown) => boolean;
}
declare const __DEV__: boolean;\n`,
  },
  'react-native': {
    mode: 'flow',
    packages: [
      { spec: 'react-native@0.89.1', take: /^(index|(Libraries|src|flow)\/.*)\.(js|js\.flow|json|png)$/ },
      { spec: '@react-native/virtualized-lists@0.89.1', take: /^(index|(Lists|Utilities)\/.*)\.js$/, into: 'lists' },
    ],
    flowconfig: String.raw`[options]
munge_underscores=true
react.runtime=automatic
${['.js', '.ios.js', '.json'].map((extension) => `module.file_ext=${extension}`).join('\n')}
module.name_mapper='^@react-native/virtualized-lists$' -> '<PROJECT_ROOT>/lists'
module.name_mapper='^react-native\(/.*\)$' -> '<PROJECT_ROOT>\1'
module.name_mapper='^react-native$' -> '<PROJECT_ROOT>/index'

[libs]
flow
`,
    libdef: `${assertionModule('invariant')}declare module 'nullthrows' {
  declare module.exports: <Value>(maybe: ?Value, complaint?: string) => Value;
}\n`,
  },
  axios: plain('axios@1.22.0', /^(index|lib\/.*)\.js$/),
  commander: plain('commander@14.0.3', /^(index|lib\/.*)\.js$/),
  express: plain('express@5.3.0', /^(index|lib\/.*)\.js$/),
  semver: plain('semver@7.8.6', /\.js$|^package\.json$/),
  underscore: plain('underscore@1.13.8', /^modules\/.*\.js$/),
  ws: plain('ws@8.23.4', /^(index|lib\/.*)\.js$/),
};

/**
 * The files below a folder, sorted, with forward slashes.
 * @param {string} folder
 */
function filesUnder(folder) {
  const entries = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = entries.filter((entry) => fs.statSync(path.join(folder, entry), { throwIfNoEntry: false })?.isFile());
  return files.map((file) => file.replaceAll('\\', '/')).sort();
}

/**
 * @param {string} file
 * @param {string | Buffer} content
 */
function writeFile(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/**
 * Copies a project's published files to a folder, without its configuration.
 * @param {string} name
 * @param {string} root
 */
function copySources(name, root) {
  for (const { spec, take, into = '', rename = String } of PROJECTS[name].packages) {
    const published = fetchPackage(spec);
    for (const file of filesUnder(published).filter((each) => take.test(each))) {
      writeFile(path.join(root, into, rename(file)), fs.readFileSync(path.join(published, file)));
    }
  }
}

/**
 * A new copy of a project, which the caller may change.
 * @param {string} name
 * @returns {string} its root
 */
function freshProject(name) {
  const root = emptyFolder('projects', name);
  const { flowconfig, libdef } = PROJECTS[name];
  copySources(name, root);
  if (flowconfig) writeFile(path.join(root, '.flowconfig'), flowconfig);
  if (libdef) writeFile(path.join(root, LIBDEF_FILE), libdef);
  return root;
}

/**
 * The text of each JavaScript source, without library definitions.
 * @param {string} root
 */
function readSources(root) {
  const files = filesUnder(root).filter((file) => file.endsWith('.js') && !/^flow(-typed)?\//.test(file));
  return new Map(files.map((file) => [file, fs.readFileSync(path.join(root, file), 'utf8')]));
}

/** @param {Map<string, string>} sources */
const countLines = (sources) => [...sources.values()].reduce((sum, text) => sum + text.split('\n').length, 0);

/**
 * The projects that the user named, or else all.
 * @param {string[]} names
 * @param {Project['mode']} [mode] allows only those of one mode
 */
function chooseProjects(names, mode) {
  const known = Object.keys(PROJECTS).filter((name) => !mode || PROJECTS[name].mode === mode);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`there is no project "${unknown}"; there are ${known.join(', ')}`);
  return names.length > 0 ? names : known;
}

module.exports = {
  PROJECTS,
  chooseProjects,
  copySources,
  countLines,
  filesUnder,
  freshProject,
  readSources,
  writeFile,
};
