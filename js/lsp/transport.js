// Standard input and output as the protocol's streams. The library drops a message that it cannot read, and takes
// requests at any time; this gives each of those the error that the protocol asks for.
'use strict';
const { AbstractMessageReader, AbstractMessageWriter, ErrorCodes, Message } = require('vscode-languageserver/node');
const { FrameSplitter, frame } = require('./frames');
const { readInput, writeOutput } = require('./stdio');

/** @import { DataCallback, MessageStrategy } from 'vscode-languageserver/node' */

/**
 * A failed write means that the client has gone, which `onGone` reports.
 * @param {object} message
 */
const send = (message) => writeOutput(frame(message));

class Writer extends AbstractMessageWriter {
  /** @param {object} message */
  async write(message) {
    send(message);
  }

  end() {
    process.stdout.end();
  }
}

/** @param {any} message */
const changesState = (message) => Message.isNotification(message) && !message.method.startsWith('$/');

class ScreeningReader extends AbstractMessageReader {
  /** @type {'new' | 'running' | 'shut down'} */
  stage = 'new';
  /** @type {(method: string, params: unknown) => unknown} A request's result if it can be had at once, or undefined. */
  shortcut = () => undefined;
  /** Called when the input ends. */
  gone = () => {};
  /** How many notifications wait in the library's queue. No request may pass them. */
  #queued = 0;

  /** @type {MessageStrategy} */
  strategy = {
    handleMessage: (message, next) => {
      if (changesState(message)) this.#queued--;
      return next(message);
    },
  };

  /** @param {DataCallback} deliver */
  listen(deliver) {
    const splitter = new FrameSplitter();
    /** @param {Buffer} chunk */
    const read = (chunk) => {
      for (const body of splitter.push(chunk)) this.#take(body, deliver);
    };
    const input = readInput(read).on('end', this.gone).on('close', this.gone).on('error', this.gone);
    return { dispose: () => void input.pause() };
  }

  /**
   * @param {string | Error} body
   * @param {DataCallback} deliver
   */
  #take(body, deliver) {
    let message;
    try {
      if (body instanceof Error) throw body;
      message = JSON.parse(body);
    } catch (error) {
      this.#refuse(null, ErrorCodes.ParseError, `The message cannot be read: ${/** @type {Error} */ (error).message}`);
      return;
    }
    if (!this.#admits(message)) return;
    const mayPass = this.#queued === 0 && Message.isRequest(message);
    const result = mayPass ? this.shortcut(message.method, message.params) : undefined;
    if (result !== undefined) return send({ jsonrpc: '2.0', id: message.id, result });
    if (changesState(message)) this.#queued++;
    deliver(message);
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
    send({ jsonrpc: '2.0', id, error: { code, message } });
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
  const [reader, writer] = [new ScreeningReader(), new Writer()];
  reader.gone = () => onGone(reader.stage === 'shut down');
  process.stdout.on('error', reader.gone);
  return { reader, writer };
}

module.exports = { isObject, openTransport };
