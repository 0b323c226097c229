// Fetches the compiler, and runs it in workers.

import { unpack } from "./bytes.js";

/** @import { OnProgress, Reply, Question, WorkerMessage } from "./protocol.js" */

const GZIP_FIRST_BYTE = 0x1f;

// A worker that starts from a blob inherits the page's policy, so it too can reach no other origin.
const WORKER = URL.createObjectURL(new Blob(
  [`importScripts(...${JSON.stringify(["wasm_exec.js", "worker.js"].map((name) => new URL(name, document.baseURI)))})`],
  { type: "text/javascript" }));

export async function fetchProgram() {
  const response = await fetch("bcnc.wasm.gz");
  if (!response.ok) {
    throw new Error(`bcnc.wasm.gz: ${response.status} ${response.statusText}`);
  }
  const bytes = new Uint8Array(await response.arrayBuffer());
  // Some hosts label a .gz file so that the browser has unpacked it already.
  return WebAssembly.compile(bytes[0] === GZIP_FIRST_BYTE ? await unpack(bytes, "gzip", Infinity) : bytes);
}

/**
 * @param {string} report
 * @returns {Reply}
 */
function failure(report) {
  return { verdict: "error", report, command: "", content: null, files: null, advice: null, marks: null };
}

/** A worker that takes one request at a time. */
export class Compiler {
  #program;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {((reply: Reply | undefined) => void) | undefined} */
  #settle;

  /** @param {Promise<WebAssembly.Module>} program */
  constructor(program) {
    this.#program = program;
  }

  get busy() {
    return this.#settle !== undefined;
  }

  /**
   * Stops the request in hand, and answers this one.
   * @param {Question} request
   * @param {OnProgress} [onProgress]
   * @returns {Promise<Reply | undefined>} undefined if it is stopped in turn
   */
  ask(request, onProgress) {
    this.stop();
    return new Promise((settle) => {
      this.#settle = settle;
      this.#program.then(
        (program) => this.#settle === settle && this.#post(program, request, onProgress),
        (error) => this.#settle === settle && this.#finish(failure(`The compiler could not be loaded: ${error.message}`)),
      );
    });
  }

  /** WebAssembly cannot be interrupted, so this ends the worker. The next request starts another. */
  stop() {
    if (this.busy) {
      this.#discard(undefined);
    }
  }

  /**
   * @param {WebAssembly.Module} program
   * @param {Question} request
   * @param {OnProgress} [onProgress]
   */
  #post(program, request, onProgress) {
    const worker = (this.#worker ??= new Worker(WORKER));
    const crash = (/** @type {string} */ cause) => this.#discard(failure(
      `The compiler stopped: ${cause}\nA browser gives it less memory and stack than the bcnc command has.`));
    worker.onmessage = (/** @type {MessageEvent<WorkerMessage>} */ { data }) => {
      if ("reply" in data) {
        this.#finish(data.reply);
      } else if ("crash" in data) {
        crash(data.crash);
      } else {
        onProgress?.(data.stage, data.done);
      }
    };
    worker.onerror = (event) => {
      event.preventDefault();
      crash(event.message ?? "its worker could not be loaded");
    };
    worker.postMessage({ program, request });
  }

  /** @param {Reply | undefined} reply */
  #discard(reply) {
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
      this.#worker = undefined;
    }
    this.#finish(reply);
  }

  /** @param {Reply | undefined} reply */
  #finish(reply) {
    this.#settle?.(reply);
    this.#settle = undefined;
  }
}
