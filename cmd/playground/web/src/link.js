// A project as the fragment of a link, which a browser never sends to the host.

import { fromBase64, pack, toBase64, unpack } from "./bytes.js";

/** @import { Project } from "./protocol.js" */

// Browsers take a longer link, but little else that carries one does.
const MOST_FRAGMENT_LENGTH = 100_000;

// A short link could else unpack to more than a tab can hold.
const MOST_MODEL_BYTES = 4 << 20;

/**
 * Returns undefined if the model is too large for a link.
 * @param {Project} project
 */
export async function toFragment({ name, model, settings }) {
  if (model.length > MOST_MODEL_BYTES) {
    return undefined;
  }
  const fields = new URLSearchParams({ name });
  for (const [key, value] of Object.entries(settings)) {
    if (value) {
      fields.set(key, String(value));
    }
  }
  fields.set("model", toBase64(await pack(model, "deflate")));
  const fragment = `#${fields}`;
  return fragment.length > MOST_FRAGMENT_LENGTH ? undefined : fragment;
}

/**
 * Returns undefined if the fragment holds no model, and throws if it is damaged.
 * @param {string} fragment
 * @returns {Promise<Project | undefined>}
 */
export async function fromFragment(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  const field = (/** @type {string} */ key) => fields.get(key) ?? "";
  if (!fields.has("model")) {
    return undefined;
  }
  return {
    name: field("name"),
    model: await unpack(fromBase64(field("model")), "deflate", MOST_MODEL_BYTES),
    settings: { promise: field("promise"), region: fields.has("region"), rest: fields.has("rest"), form: field("form"), more: field("more") },
  };
}
