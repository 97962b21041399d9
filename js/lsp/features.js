// The requests that read a document, each from the checker's answer to the protocol's.
'use strict';
const lsp = require('vscode-languageserver/node');
const { markup } = require('./markdown');
const { fromProtocol, toPosition, toRange } = require('./positions');

/**
 * @import { Completion, Location } from '../../index'
 * @import { OutlineItem, Signature } from '../queries'
 * @import { Subject } from './server'
 */

const { CompletionItemKind: Item, SymbolKind: Outline } = lsp;
/** @type {Record<string, [lsp.CompletionItemKind, lsp.SymbolKind?]>} */
const KINDS = {
  variable: [Item.Variable, Outline.Variable],
  parameter: [Item.Variable, Outline.Variable],
  constant: [Item.Constant, Outline.Constant],
  function: [Item.Function, Outline.Function],
  class: [Item.Class, Outline.Class],
  interface: [Item.Interface, Outline.Interface],
  type: [Item.TypeParameter, Outline.TypeParameter],
  enum: [Item.Enum, Outline.Enum],
  'enum-member': [Item.EnumMember, Outline.EnumMember],
  module: [Item.Module, Outline.Module],
  property: [Item.Property, Outline.Property],
  method: [Item.Method, Outline.Method],
  keyword: [Item.Keyword],
  string: [Item.Value],
  file: [Item.File],
  folder: [Item.Folder],
};
/**
 * A completion inside quotes replaces what follows the last of these. An editor's own idea of a word stops at a dash
 * or a dot.
 * @type {Record<string, string[] | undefined>}
 */
const STARTERS = { string: ["'", '"'], file: ["'", '"', '/'], folder: ["'", '"', '/'] };
const FILE_START = { line: 1, column: 1 };
const MAX_HINT_LENGTH = 40;

/**
 * @param {Subject} subject
 * @param {Location} location
 */
const toLocation = ({ uriOf }, location) => ({ uri: uriOf(location.file), range: toRange(location) });

/**
 * @param {Subject} subject
 * @param {lsp.HoverParams} params
 * @returns {lsp.Hover | null}
 */
function hover({ project, file, client }, { position }) {
  const found = project.ask('hover', file, fromProtocol(position));
  if (!found) return null;
  const content = { code: found.heading + found.type, comment: found.documentation };
  return { contents: markup(content, client?.hover?.contentFormat), range: toRange(found.location) };
}

/**
 * @param {Subject} subject
 * @param {lsp.DefinitionParams} params
 */
function definition(subject, { position }) {
  const found = subject.project.ask('definition', subject.file, fromProtocol(position)) ?? [];
  return found.map((location) => toLocation(subject, location));
}

/**
 * @param {Subject} subject
 * @param {lsp.ReferenceParams} params
 */
async function references(subject, { position, context }) {
  const found = (await subject.project.search('references', subject.file, fromProtocol(position), subject.token)) ?? [];
  const wanted = found.filter(({ declares }) => !declares || context?.includeDeclaration !== false);
  return wanted.map(({ location }) => toLocation(subject, location));
}

/**
 * @param {Subject} subject
 * @param {lsp.CompletionParams} params
 * @returns {lsp.CompletionItem[]}
 */
function completion({ project, file, document }, { position, context }) {
  const found = project.ask('fittingCompletions', file, fromProtocol(position)) ?? [];
  const before = document?.getText({ start: { line: position.line, character: 0 }, end: position }) ?? '';
  // A slash that divides, and a quote that closes, start nothing.
  const isInQuotes = found.some(({ kind }) => STARTERS[kind]) || /\[['"]$/.test(before);
  if (/['"/]/.test(context?.triggerCharacter ?? '') && !isInQuotes) return [];
  const digits = String(found.length).length;
  const lastPlaces = Object.fromEntries(["'", '"', '/'].map((starter) => [starter, before.lastIndexOf(starter)]));
  /** @type {(item: Completion, index: number) => lsp.CompletionItem} */
  const toItem = ({ name, kind, type }, index) => {
    const starts = STARTERS[kind]?.map((starter) => lastPlaces[starter] + 1);
    const range = starts && { start: { line: position.line, character: Math.max(...starts) }, end: position };
    const sortText = String(index).padStart(digits, '0');
    return {
      label: name,
      kind: KINDS[kind][0],
      detail: type,
      sortText,
      ...(range && { textEdit: { range, newText: name } }),
    };
  };
  return found.map(toItem);
}

/**
 * @param {Subject} subject
 * @param {lsp.SignatureHelpParams} params
 * @returns {lsp.SignatureHelp | null}
 */
function signatureHelp({ project, file, client }, { position }) {
  const found = project.ask('signatureHelp', file, fromProtocol(position));
  if (!found) return null;
  const accepted = client?.signatureHelp?.signatureInformation;
  /** @type {(signature: Signature) => lsp.SignatureInformation} */
  const toSignature = ({ name, params, result, activeParam, documentation }) => {
    let end = name.length - 1;
    const parameters = params.map((text) => {
      const start = end + ', '.length;
      end = start + text.length;
      /** @type {[number, number]} */
      const offsets = [start, end];
      return { label: accepted?.parameterInformation?.labelOffsetSupport ? offsets : text };
    });
    return {
      label: `${name}(${params.join(', ')}): ${result}`,
      parameters,
      activeParameter: activeParam ?? params.length,
      documentation: documentation ? markup({ comment: documentation }, accepted?.documentationFormat) : undefined,
    };
  };
  const signatures = found.signatures.map(toSignature);
  return { signatures, activeSignature: found.active, activeParameter: signatures[found.active].activeParameter };
}

/**
 * @param {Subject} subject
 * @returns {lsp.DocumentSymbol[] | lsp.SymbolInformation[]}
 */
function documentSymbols(subject) {
  const items = subject.project.ask('outline', subject.file, FILE_START) ?? [];
  const kindOf = (/** @type {OutlineItem} */ item) => KINDS[item.kind][1] ?? Outline.Variable;
  /** @type {(item: OutlineItem) => lsp.DocumentSymbol} */
  const nested = (item) => ({
    name: item.name,
    kind: kindOf(item),
    range: toRange(item.whole),
    selectionRange: toRange(item.nameLocation),
    children: item.children.map(nested),
  });
  /** @type {(item: OutlineItem, containerName?: string) => lsp.SymbolInformation[]} */
  const flat = (item, containerName) => [
    { name: item.name, kind: kindOf(item), location: toLocation(subject, item.whole), containerName },
    ...item.children.flatMap((child) => flat(child, item.name)),
  ];
  const takesNested = subject.client?.documentSymbol?.hierarchicalDocumentSymbolSupport;
  return takesNested ? items.map(nested) : items.flatMap((item) => flat(item));
}

/**
 * @param {Subject} subject
 * @param {lsp.InlayHintParams} params
 * @returns {lsp.InlayHint[]}
 */
function inlayHints({ project, file }, { range }) {
  const found = project.ask('hints', file, fromProtocol(range?.start), fromProtocol(range?.end)) ?? [];
  return found.map(({ position, type }) => {
    const characters = [...type];
    const isLong = characters.length > MAX_HINT_LENGTH;
    const label = `: ${isLong ? `${characters.slice(0, MAX_HINT_LENGTH).join('')}…` : type}`;
    return { position: toPosition(position), label, kind: lsp.InlayHintKind.Type, tooltip: isLong ? type : undefined };
  });
}

module.exports = { completion, definition, documentSymbols, hover, inlayHints, references, signatureHelp };
