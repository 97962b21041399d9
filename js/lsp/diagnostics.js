// Publishes what has changed among the diagnostics, and only from a project that has no change left to check.
'use strict';
const { DiagnosticSeverity } = require('vscode-languageserver/node');
const { toRange } = require('./positions');

/**
 * @import * as lsp from 'vscode-languageserver/node'
 * @import { Diagnostic } from '../../index'
 * @import { RunningProject, Workspace } from './workspace'
 */

/**
 * @param {Diagnostic} diagnostic
 * @param {(name: string) => string} uriOf
 * @returns {lsp.Diagnostic}
 */
function toDiagnostic(diagnostic, uriOf) {
  return {
    range: toRange(diagnostic),
    severity: diagnostic.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code: diagnostic.code,
    source: 'millrace',
    message: diagnostic.message,
    relatedInformation: diagnostic.related.map((related) => ({
      location: { uri: uriOf(related.file), range: toRange(related) },
      message: related.message,
    })),
  };
}

class Publisher {
  /** @type {Map<string, { project: RunningProject, uri: string, json: string }>} What the client shows, by path. */
  #shown = new Map();
  #workspace;
  #send;

  /**
   * @param {InstanceType<typeof Workspace>} workspace
   * @param {(params: lsp.PublishDiagnosticsParams) => void} send
   */
  constructor(workspace, send) {
    this.#workspace = workspace;
    this.#send = send;
  }

  /** @param {RunningProject} project */
  publish(project) {
    if (!project.isSettled) return;
    const workspace = this.#workspace;
    const uriOf = (/** @type {string} */ name) => workspace.uriOf(project.pathOf(name));
    for (const file of new Set([...project.diagnostics.keys(), ...workspace.documents.keys(), ...this.#shown.keys()])) {
      const shown = this.#shown.get(file);
      if ((workspace.projectOf(file) ?? shown?.project ?? project) !== project) continue;
      const document = workspace.documents.get(file);
      const diagnostics = (project.diagnostics.get(file) ?? []).map((diagnostic) => toDiagnostic(diagnostic, uriOf));
      const params = {
        uri: document?.uri ?? shown?.uri ?? workspace.uriOf(file),
        version: document?.version,
        diagnostics,
      };
      const json = JSON.stringify(params);
      if (json !== shown?.json) this.#send(params);
      if (document || diagnostics.length > 0) this.#shown.set(file, { project, uri: params.uri, json });
      else this.#shown.delete(file);
    }
  }

  /** @param {RunningProject} project one that is closed */
  withdraw(project) {
    for (const [file, { uri, project: source }] of this.#shown) {
      if (source !== project) continue;
      this.#shown.delete(file);
      this.#send({ uri, diagnostics: [] });
    }
  }
}

module.exports = { Publisher, toDiagnostic };
