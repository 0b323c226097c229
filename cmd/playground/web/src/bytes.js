// Bytes as text, in base 64, and compressed.

/** @import { Bytes } from "./protocol.js" */

/**
 * Returns the text that bytes hold, or undefined if an editor would not give the same bytes back.
 * @param {Bytes} bytes
 */
export function textOf(bytes) {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    // Binary AIGER can be valid UTF-8 by chance.
    return text.includes("\0") || /^aig \d/.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/** @param {string} text in either alphabet of base 64 */
export function fromBase64(text) {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (character) => character.charCodeAt(0));
}

/**
 * Uses the alphabet that needs no escapes in a link.
 * @param {Bytes} bytes
 */
export function toBase64(bytes) {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * @param {Bytes} bytes
 * @param {CompressionFormat} format
 */
export function pack(bytes, format) {
  return collect(new Blob([bytes]).stream().pipeThrough(new CompressionStream(format)), Infinity);
}

/**
 * @param {Bytes} bytes
 * @param {CompressionFormat} format
 * @param {number} most bytes to give
 */
export function unpack(bytes, format, most) {
  return collect(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format)), most);
}

/**
 * @param {ReadableStream<Bytes>} stream
 * @param {number} most
 */
async function collect(stream, most) {
  const reader = stream.getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    size += next.value.length;
    if (size > most) {
      await reader.cancel();
      throw new Error(`it unpacks to more than ${most} bytes`);
    }
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
