// Runs the compiler off the page's thread, so that the page stays alive and can end it.
// Go's wasm_exec.js has run before this.

/** @import { Bytes, OnProgress, Question, WorkerMessage } from "./protocol.js" */

/**
 * @typedef {object} GoGlobals What wasm_exec.js and then the Go program define.
 * @property {new () => {importObject: WebAssembly.Imports, exit: (status: number) => void, run: (i: WebAssembly.Instance) => Promise<void>}} Go
 * @property {{writeSync: (descriptor: number, bytes: Bytes) => number}} fs
 * @property {(request: string, model: Bytes, onProgress: OnProgress, onReply: (reply: string) => void) => void} bcncAnswer
 */

const scope = /** @type {typeof self & GoGlobals} */ (self);

/** @param {WorkerMessage} message */
function send(message) {
  postMessage(message);
}

/** @param {WebAssembly.Module} program */
async function start(program) {
  // Go prints only as it dies, and its first line says why.
  let lastWords = "";
  scope.fs.writeSync = (_, bytes) => {
    lastWords += new TextDecoder().decode(bytes);
    return bytes.length;
  };
  const go = new scope.Go();
  go.exit = () => send({ crash: lastWords.split("\n")[0] });
  go.run(await WebAssembly.instantiate(program, go.importObject));
}

/** @type {Promise<void> | undefined} */
let started;

addEventListener("message", async (/** @type {MessageEvent<{program: WebAssembly.Module, request: Question}>} */ { data }) => {
  const { model, ...question } = data.request;
  try {
    await (started ??= start(data.program));
    scope.bcncAnswer(JSON.stringify(question), model, (stage, done) => send({ stage, done }), (reply) => send({ reply: JSON.parse(reply) }));
  } catch (error) {
    send({ crash: String(error) });
  }
});
