// The left pane: a model and its settings.

import { textOf } from "./bytes.js";
import { element } from "./dom.js";
import { Editor } from "./editor.js";

/** @import { Bytes, Mark, Project } from "./protocol.js" */

// A larger file is no longer written by hand, and checking it after each key would lag.
const MOST_EDITED_BYTES = 2 << 20;

export class ProjectPane {
  #editor;
  /** @type {Bytes | undefined} a file that is compiled as it is, since it cannot be edited */
  #opaque;
  #name = element("name", HTMLInputElement);
  #promise = element("promise", HTMLSelectElement);
  #region = element("region", HTMLInputElement);
  #rest = element("rest", HTMLInputElement);
  #form = element("form", HTMLSelectElement);
  #more = element("more", HTMLInputElement);

  /**
   * @param {string[]} keywords
   * @param {(project: Project) => Promise<Mark[]>} check
   * @param {() => void} onEdit
   */
  constructor(keywords, check, onEdit) {
    this.#editor = new Editor(element("editor", HTMLElement), keywords, async () => (this.#opaque ? [] : check(this.project)), onEdit);
    element("settings", HTMLFormElement).addEventListener("input", () => {
      this.#editor.recheck();
      onEdit();
    });
  }

  /** @returns {Project} */
  get project() {
    return {
      name: this.#name.value.trim() || "model.bcn",
      model: this.#opaque ?? new TextEncoder().encode(this.#editor.text),
      settings: { promise: this.#promise.value, region: this.#region.checked, rest: this.#rest.checked, form: this.#form.value, more: this.#more.value },
    };
  }

  set project({ name, model, settings }) {
    const text = model.length > MOST_EDITED_BYTES ? undefined : textOf(model);
    this.#opaque = text === undefined ? model : undefined;
    this.#editor.text = text ?? "";
    element("editor", HTMLElement).hidden = text === undefined;
    const notice = element("opaque", HTMLElement);
    notice.hidden = text !== undefined;
    notice.textContent = `${name} has ${model.length.toLocaleString("en")} bytes, and is ` +
      `${model.length > MOST_EDITED_BYTES ? "too large to edit here" : "not plain text"}. bcnc reads it as it is.`;

    this.#name.value = name;
    choose(this.#promise, settings.promise);
    choose(this.#form, settings.form);
    this.#region.checked = settings.region;
    this.#rest.checked = settings.rest;
    this.#more.value = settings.more;
  }
}

/**
 * A link may name a value that the menu lacks; it then shows its first.
 * @param {HTMLSelectElement} menu
 * @param {string} value
 */
function choose(menu, value) {
  menu.value = value;
  menu.selectedIndex = Math.max(menu.selectedIndex, 0);
}
