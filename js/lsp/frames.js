// The protocol's framing: a header that gives a length, and then a body. The library's own reader and writer take
// several turns of the event loop for each message, which is longer than most answers take.
'use strict';

const HEADER_END = '\r\n\r\n';

class FrameSplitter {
  /** @type {Buffer[]} */
  #chunks = [];
  #size = 0;
  /** @type {number | undefined} None while a header is awaited. */
  #bodyLength;

  /**
   * The bodies that a chunk completes, and an error for each header that gives no length.
   * @param {Buffer} chunk
   */
  push(chunk) {
    /** @type {Array<string | Error>} */
    const bodies = [];
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    if (this.#size < (this.#bodyLength ?? 0)) return bodies;
    const bytes = this.#chunks.length === 1 ? chunk : Buffer.concat(this.#chunks);
    let start = 0;
    for (;;) {
      if (this.#bodyLength === undefined) {
        const end = bytes.indexOf(HEADER_END, start);
        if (end < 0) break;
        const length = /Content-Length: *(\d+) *(\r|$)/i.exec(bytes.toString('latin1', start, end));
        start = end + HEADER_END.length;
        if (length) this.#bodyLength = Number(length[1]);
        else bodies.push(new Error('its header has no Content-Length'));
      } else {
        const end = start + this.#bodyLength;
        if (end > bytes.length) break;
        bodies.push(bytes.toString('utf8', start, end));
        start = end;
        this.#bodyLength = undefined;
      }
    }
    this.#size = bytes.length - start;
    this.#chunks = this.#size > 0 ? [bytes.subarray(start)] : [];
    return bodies;
  }
}

/** @param {object} message */
function frame(message) {
  const body = JSON.stringify(message);
  return `Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`;
}

module.exports = { FrameSplitter, frame };
