// What passes between the page and the compiler. The Go package session has the same types.

/** @typedef {Uint8Array<ArrayBuffer>} Bytes */
/** @typedef {{promise: string, region: boolean, rest: boolean, form: string, more: string}} Settings */
/** @typedef {{name: string, model: Bytes, settings: Settings}} Project A model, and what is asked of it. */
/** @typedef {Project & {task: "check" | "design" | "generate", file?: string}} Question */

/**
 * @typedef {object} Reply
 * @property {"yes" | "no" | "undecided" | "error"} verdict
 * @property {string} report
 * @property {string} command
 * @property {string | null} content in base 64
 * @property {{name: string, title: string}[] | null} files
 * @property {Advice[] | null} advice
 * @property {Mark[] | null} marks
 */

/** @typedef {{text: string, lines: string[] | null, settings: Settings}} Advice */
/** @typedef {{severity: "error" | "warning" | "note", from: number, to: number, message: string, fix: string}} Mark */
/** @typedef {(stage: string, done: number) => void} OnProgress done is from 0 to 1, or negative if unknown. */
/** @typedef {{stage: string, done: number} | {reply: Reply} | {crash: string}} WorkerMessage */
/** @typedef {{group: string, path: string, title: string, text: string, settings: Settings}} Example */

export {};
