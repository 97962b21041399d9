// Standard input and output as the protocol's streams. The library drops a message that it cannot read, and takes
// requests at any time; this gives each of those the error that the protocol asks for.
'use strict';
const { ErrorCodes, Message, StreamMessageReader, StreamMessageWriter } = require('vscode-languageserver/node');

/** @import { DataCallback, ResponseMessage } from 'vscode-languageserver/node' */

class ScreeningReader extends StreamMessageReader {
  /** @type {'new' | 'running' | 'shut down'} */
  stage = 'new';
  #writer;

  /** @param {InstanceType<typeof StreamMessageWriter>} writer */
  constructor(writer) {
    super(process.stdin);
    this.#writer = writer;
    this.onError((error) => this.#refuse(null, ErrorCodes.ParseError, `The message cannot be read: ${error.message}`));
  }

  /** @param {DataCallback} deliver */
  listen(deliver) {
    return super.listen((message) => {
      if (this.#admits(message)) deliver(message);
    });
  }

  /** @param {any} message any JSON value */
  #admits(message) {
    const id = ['string', 'number'].includes(typeof message?.id) ? message.id : null;
    if (Message.isRequest(message)) return this.#admitsRequest(id, message.method, message.params);
    if (Message.isNotification(message)) {
      return message.method === 'exit' || (this.stage === 'running' && isObject(message.params));
    }
    if (Message.isResponse(message)) return true;
    return this.#refuse(id, ErrorCodes.InvalidRequest, 'The message is no request, notification or response.');
  }

  /**
   * @param {string | number} id
   * @param {string} method
   * @param {unknown} params
   */
  #admitsRequest(id, method, params) {
    if (method === 'initialize' && this.stage === 'new') {
      if (!isObject(params) || !isObject(params.capabilities)) {
        return this.#refuse(id, ErrorCodes.InvalidParams, '"capabilities" must be an object.');
      }
      this.stage = 'running';
      return true;
    }
    if (this.stage === 'new') return this.#refuse(id, ErrorCodes.ServerNotInitialized, 'Send "initialize" first.');
    if (method === 'initialize' || this.stage === 'shut down') {
      return this.#refuse(id, ErrorCodes.InvalidRequest, `The server is already ${this.stage}.`);
    }
    if (method === 'shutdown') this.stage = 'shut down';
    return true;
  }

  /**
   * @param {string | number | null} id
   * @param {number} code
   * @param {string} message
   */
  #refuse(id, code, message) {
    /** @type {ResponseMessage} */
    const response = { jsonrpc: '2.0', id, error: { code, message } };
    // A failed write means that the client has gone, which `onGone` reports.
    this.#writer.write(response).catch(() => {});
    return false;
  }
}

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** @param {(wasShutDown: boolean) => void} onGone */
function openTransport(onGone) {
  const writer = new StreamMessageWriter(process.stdout);
  const reader = new ScreeningReader(writer);
  const gone = () => onGone(reader.stage === 'shut down');
  process.stdin.on('end', gone).on('close', gone);
  process.stdout.on('error', gone);
  return { reader, writer };
}

module.exports = { isObject, openTransport };
