// `millrace lsp`: the language server. It routes the protocol's messages; the files beside it do the work.
'use strict';
const lsp = require('vscode-languageserver/node');
const { version } = require('../../package.json');
const { answerWhenReady, isLocallyReady } = require('./answering');
const { Publisher } = require('./diagnostics');
const features = require('./features');
const { codeActions } = require('./fixes');
const { invalidParams, isPosition } = require('./positions');
const { prepareRename, rename } = require('./rename');
const { isObject, openTransport } = require('./transport');
const { Workspace, pathOfUri } = require('./workspace');

/**
 * @import { TextDocument } from 'vscode-languageserver-textdocument'
 * @import { Options } from '../../index'
 * @import { RunningProject } from './workspace'
 * @typedef {object} Subject The document that a request is about, in a project that can be asked.
 * @property {RunningProject} project
 * @property {string} file
 * @property {TextDocument | undefined} document none unless it is open
 * @property {(name: string) => string} uriOf for a file as the checker calls it
 * @property {lsp.TextDocumentClientCapabilities | undefined} client
 * @property {lsp.CancellationToken} token
 * @typedef {(subject: Subject, params: any) => unknown} Handler
 */

/** @type {lsp.ServerCapabilities} */
const CAPABILITIES = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  completionProvider: { triggerCharacters: ['.', "'", '"', '/'] },
  signatureHelpProvider: { triggerCharacters: ['(', ','] },
  documentSymbolProvider: true,
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** @type {Record<string, Handler>} These need only the document and what it imports, so not a check of its edits. */
const LOCAL_REQUESTS = {
  'textDocument/hover': features.hover,
  'textDocument/definition': features.definition,
  'textDocument/completion': features.completion,
  'textDocument/signatureHelp': features.signatureHelp,
  'textDocument/documentSymbol': features.documentSymbols,
  'textDocument/inlayHint': features.inlayHints,
};
/** @type {Record<string, Handler>} */
const PROJECT_REQUESTS = {
  'textDocument/references': features.references,
  'textDocument/prepareRename': prepareRename,
  'textDocument/rename': rename,
  'textDocument/codeAction': codeActions,
};

/** @param {unknown} holders */
const urisOf = (holders) =>
  (Array.isArray(holders) ? holders : []).map((it) => it?.uri).filter((it) => typeof it === 'string');

/** @param {any} change */
const isChange = (change) =>
  typeof change?.text === 'string' &&
  (!change.range || (isPosition(change.range.start) && isPosition(change.range.end)));

class Server {
  #connection;
  #workspace;
  #publisher;
  #flags;
  /** @type {lsp.ClientCapabilities} */
  #client = {};
  /** @type {string | undefined} The file that the next question is likeliest to be about. */
  #activeFile;
  /** @type {WeakMap<RunningProject, string | undefined>} */
  #shownFailures = new WeakMap();

  /**
   * @param {lsp.Connection} connection
   * @param {Options} flags
   */
  constructor(connection, flags) {
    this.#connection = connection;
    this.#flags = flags;
    this.#workspace = new Workspace({
      settled: (project) => this.#settled(project),
      troubled: (message) => this.#show(lsp.MessageType.Warning, message),
      closed: (project) => this.#publisher.withdraw(project),
    });
    this.#publisher = new Publisher(this.#workspace, (params) => connection.sendDiagnostics(params).catch(() => {}));
    this.#routeLifecycle();
    this.#routeChanges();
    for (const [method, handle] of Object.entries({ ...LOCAL_REQUESTS, ...PROJECT_REQUESTS })) {
      const isLocal = method in LOCAL_REQUESTS;
      connection.onRequest(method, (params, token) => this.#answer(handle, isLocal, params, token));
    }
  }

  #routeLifecycle() {
    const [connection, workspace] = [this.#connection, this.#workspace];
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri, initializationOptions }) => {
      this.#client = capabilities;
      this.#configure(initializationOptions);
      const folders = urisOf(workspaceFolders ?? [{ uri: rootUri }]);
      connection.onInitialized(() => workspace.changeFolders(folders, []));
      // This replaces the library's handler, which only some clients get.
      connection.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
        workspace.changeFolders(urisOf(event?.added), urisOf(event?.removed));
        this.#publishAll();
      });
      return { capabilities: CAPABILITIES, serverInfo: { name: 'millrace', version } };
    });
    connection.onDidChangeConfiguration(({ settings }) => {
      if (isObject(settings) && isObject(settings.millrace)) this.#configure(settings.millrace);
    });
    connection.onShutdown(() => workspace.dispose());
  }

  #routeChanges() {
    const [connection, workspace] = [this.#connection, this.#workspace];
    connection.onDidOpenTextDocument(({ textDocument }) => {
      if (typeof textDocument?.uri !== 'string' || typeof textDocument.text !== 'string') {
        throw new TypeError('A document needs a "uri" and a "text".');
      }
      this.#activeFile = pathOfUri(textDocument.uri);
      workspace.open(textDocument);
    });
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
      if (!Array.isArray(contentChanges) || !contentChanges.every(isChange)) {
        throw new TypeError('Each change needs a "text", and a "range" of two positions or none.');
      }
      this.#activeFile = pathOfUri(textDocument.uri);
      workspace.edit(textDocument.uri, textDocument.version, contentChanges);
      // An edit that changes nothing still has a version to report.
      this.#publishAll();
    });
    connection.onDidCloseTextDocument(({ textDocument }) => {
      workspace.close(textDocument.uri);
      this.#publishAll();
    });
    connection.onDidSaveTextDocument(({ textDocument }) => workspace.reread(textDocument.uri));
    connection.onDidChangeWatchedFiles(({ changes }) => urisOf(changes).forEach((uri) => workspace.reread(uri)));
  }

  /** @param {unknown} settings the checker's options, which it judges itself */
  #configure(settings) {
    this.#workspace.configure({ ...this.#flags, ...(isObject(settings) ? settings : {}) });
  }

  #publishAll() {
    for (const project of this.#workspace.projects()) this.#publisher.publish(project);
  }

  /** @param {RunningProject} project */
  #settled(project) {
    this.#publisher.publish(project);
    if (project.failure && project.failure !== this.#shownFailures.get(project)) {
      this.#show(lsp.MessageType.Error, project.failure);
    }
    this.#shownFailures.set(project, project.failure);
    const file = this.#activeFile;
    if (file === undefined || this.#workspace.projectOf(file) !== project) return;
    // The question that follows reports any failure.
    project.prepare(file).catch(() => {});
  }

  /**
   * @param {lsp.MessageType} type
   * @param {string} message
   */
  #show(type, message) {
    const params = { type, message: `millrace: ${message}` };
    this.#connection.sendNotification(lsp.ShowMessageNotification.type, params).catch(() => {});
  }

  /**
   * Undefined for a request that must wait or that fails, which then takes the library's way.
   * @param {string} method
   * @param {unknown} params
   */
  answerAtOnce(method, params) {
    if (!Object.hasOwn(LOCAL_REQUESTS, method)) return undefined;
    try {
      const subject = this.#subjectOf(params, lsp.CancellationToken.None);
      return subject && isLocallyReady(subject) ? LOCAL_REQUESTS[method](subject, params) : undefined;
    } catch {
      return undefined;
    }
  }

  /**
   * @param {Handler} handle
   * @param {boolean} isLocal
   * @param {unknown} params
   * @param {lsp.CancellationToken} token
   */
  #answer(handle, isLocal, params, token) {
    const subject = this.#subjectOf(params, token);
    return subject && answerWhenReady(this.#workspace, subject, isLocal, () => handle(subject, params));
  }

  /**
   * @param {any} params
   * @param {lsp.CancellationToken} token
   * @returns {Subject | null}
   */
  #subjectOf(params, token) {
    if (typeof params?.textDocument?.uri !== 'string') throw invalidParams('"textDocument" needs a "uri".');
    const workspace = this.#workspace;
    const file = workspace.pathOf(params.textDocument.uri);
    const project = workspace.projectOf(file);
    if (!project) return null;
    const uriOf = (/** @type {string} */ name) => workspace.uriOf(project.pathOf(name));
    return { project, file, document: workspace.documents.get(file), uriOf, client: this.#client.textDocument, token };
  }
}

/**
 * @param {import('../cli/arguments').Flags} flags
 * @returns {Promise<number>} the exit code, once the client has gone
 */
function serve({ mode, threads }) {
  return new Promise((resolve) => {
    const { reader, writer } = openTransport((wasShutDown) => resolve(wasShutDown ? 0 : 1));
    const connection = lsp.createConnection(reader, writer, { messageStrategy: reader.strategy });
    const server = new Server(connection, { mode, threads });
    reader.shortcut = (method, params) => server.answerAtOnce(method, params);
    connection.listen();
  });
}

module.exports = { serve };
