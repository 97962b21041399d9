// Runs a language server as an editor does, through vscode-jsonrpc.
'use strict';
const { spawn } = require('node:child_process');
const { EventEmitter, once } = require('node:events');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const rpc = require('vscode-jsonrpc/node');

const MILLRACE = [process.execPath, path.join(__dirname, '../../js/cli/millrace.js'), 'lsp'];
const CAPABILITIES = {
  workspace: { workspaceFolders: true },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    publishDiagnostics: { relatedInformation: true, versionSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  },
};

class LanguageClient {
  /** @type {any[]} Every `publishDiagnostics`, in order. */
  published = [];
  /** @type {any[]} Every `showMessage`. */
  messages = [];
  #news = new EventEmitter();
  /** @type {Map<string, number>} */
  #versions = new Map();

  /**
   * @param {string} root what relative names start from
   * @param {string[]} command
   */
  constructor(root, [program, ...args] = MILLRACE) {
    this.root = root;
    this.server = spawn(program, args, { cwd: root, stdio: ['pipe', 'pipe', 'inherit'] });
    this.exited = once(this.server, 'exit').then(([code]) => code);
    this.reader = new rpc.StreamMessageReader(this.server.stdout);
    this.connection = rpc.createMessageConnection(this.reader, new rpc.StreamMessageWriter(this.server.stdin));
    /** @type {(method: string, log: any[]) => void} */
    const record = (method, log) => {
      this.connection.onNotification(method, (params) => {
        log.push(params);
        this.#news.emit('news');
      });
    };
    record('textDocument/publishDiagnostics', this.published);
    record('window/showMessage', this.messages);
    this.connection.onRequest(() => null);
    this.connection.listen();
  }

  /** @param {string} name a path or a URI */
  uri(name) {
    return /^\w\w+:/.test(name) ? name : pathToFileURL(path.resolve(this.root, name)).href;
  }

  /** @param {{ folders?: string[], [param: string]: unknown }} [params] */
  async initialize({ folders = ['.'], ...params } = {}) {
    const workspaceFolders = folders.map((name) => ({ name, uri: this.uri(name) }));
    const defaults = { processId: process.pid, rootUri: workspaceFolders[0]?.uri ?? null, capabilities: CAPABILITIES };
    const result = await this.connection.sendRequest('initialize', { ...defaults, workspaceFolders, ...params });
    await this.connection.sendNotification('initialized', {});
    return result;
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  open(name, text) {
    this.#versions.set(name, 1);
    const textDocument = { uri: this.uri(name), languageId: 'javascript', version: 1, text };
    return this.connection.sendNotification('textDocument/didOpen', { textDocument });
  }

  /**
   * @param {string} name
   * @param {object[]} contentChanges
   */
  edit(name, ...contentChanges) {
    const version = (this.#versions.get(name) ?? 0) + 1;
    this.#versions.set(name, version);
    const textDocument = { uri: this.uri(name), version };
    return this.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
  }

  /** @param {string} name */
  close(name) {
    return this.connection.sendNotification('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /**
   * @param {string} feature
   * @param {string} name
   * @param {object} [params]
   * @param {rpc.CancellationToken[]} token
   * @returns {Promise<any>}
   */
  ask(feature, name, params, ...token) {
    const textDocument = { uri: this.uri(name) };
    return this.connection.sendRequest(`textDocument/${feature}`, { textDocument, ...params }, ...token);
  }

  /**
   * Waits until `read` gives something.
   * @template T
   * @param {() => T} read
   */
  async until(read) {
    while (!read()) await once(this.#news, 'news');
    return read();
  }

  /**
   * Waits until a file's latest diagnostics have exactly these codes.
   * @param {string} name
   * @param {string[]} codes
   */
  shows(name, codes) {
    return this.until(() => {
      const latest = this.published.findLast(({ uri }) => uri === this.uri(name));
      return String(latest?.diagnostics.map((/** @type {any} */ it) => it.code)) === String(codes) && latest;
    });
  }

  async stop() {
    this.connection.dispose();
    this.server.kill();
    await this.exited;
  }
}

module.exports = { LanguageClient, MILLRACE };
