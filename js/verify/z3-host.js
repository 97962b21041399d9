// Makes the z3-solver package behave as `z3 -in` does: SMT-LIB on standard input, answers on standard output.
// It ends when its input closes, so it cannot outlive the checker. Its argument is the project's root.
'use strict';
const fs = require('node:fs');

/** The checker ends every request with this command. */
const END = '(echo "end")\n';
/** A request is passed on the WebAssembly stack, so a long one goes in pieces. */
const PIECE_LENGTH = 30_000;

/** @param {string} text */
function send(text) {
  let bytes = Buffer.from(text);
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(fs.writeSync(1, bytes));
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EAGAIN') throw error;
    }
  }
}

/**
 * Each line is a whole command.
 * @param {string} request
 */
function* piecesOf(request) {
  for (let start = 0; start < request.length; ) {
    const end = request.indexOf('\n', start + PIECE_LENGTH) + 1 || request.length;
    yield request.slice(start, end);
    start = end;
  }
}

async function serve() {
  const { init } = require(require.resolve('z3-solver', { paths: [process.argv[2] ?? '.', __dirname] }));
  const { Z3, em } = await init();
  const context = Z3.mk_context(Z3.mk_config());
  // The package's own wrapper starts a thread for each call, which costs more than most proofs.
  /** @param {string} commands */
  const evaluate = (commands) => em.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'string'], [context, commands]);
  let request = '';
  for await (const chunk of process.stdin) {
    request += chunk;
    if (!request.endsWith(END)) continue;
    send([...piecesOf(request)].map(evaluate).join(''));
    request = '';
  }
}

serve().then(
  () => process.exit(0),
  () => process.exit(1),
);
