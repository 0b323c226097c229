// The little that the page needs beyond the DOM itself.

/** @import { Bytes } from "./protocol.js" */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`the page lacks ${id}`);
  }
  return found;
}

// A browser may ask where to save before it reads the file.
const DOWNLOAD_LIFE_MS = 60_000;

/**
 * @param {string} name
 * @param {Bytes} content
 */
export function download(name, content) {
  const link = document.createElement("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFE_MS);
}
