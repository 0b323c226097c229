// The table of signals: a row for each, with its control and a waveform for each loop.

import { NONE } from "./model.js";
import { drawAxis, drawWave, shape } from "./wave.js";

/** @typedef {import("./model.js").Row} Row */

/**
 * @typedef {object} Line A row that is on the page.
 * @property {number} index
 * @property {HTMLButtonElement | HTMLInputElement | null} control
 * @property {{ svg: Element, value: Element }[]} cells
 */

/** The groups of rows, in the order in which they are shown. */
const GROUPS = [
  { title: "References", kinds: ["references"] },
  { title: "Outside signals", kinds: ["externals", "disturbances", "random"] },
  { title: "Outputs", kinds: ["outputs"] },
  { title: "Checks", kinds: ["startup", "requests", "assumptions", "requirements"] },
  { title: "Inputs", kinds: ["inputs"] },
  { title: "States", kinds: ["states"] },
];

// Only rows that are on the page are drawn, which keeps a large plant quick.
const FIRST_ROWS = 8;
const MORE_ROWS = 50;

// The width of a step, in pixels.
const NARROWEST_STEP = 12;
const WIDEST_STEP = 64;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children Strings stay text.
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

export class Table {
  /**
   * @param {import("./player.js").Player} player
   * @param {HTMLElement} head
   * @param {HTMLElement} body
   * @param {() => void} changed Called when the user has set a control.
   */
  constructor(player, head, body, changed) {
    this.player = player;
    this.body = body;
    this.changed = changed;
    /** @type {Line[]} */
    this.lines = [];
    this.axes = player.model.loops.map(() => shape("svg", { "aria-hidden": "true" }));
    head.append(element("div", "name"), ...player.model.loops.map((loop, k) =>
      element("div", "cell", element("h3", "", loop.title), this.axes[k])));
    this.list("");
  }

  /** Whether some rows are off the page at first. */
  get crowded() {
    return GROUPS.some(({ kinds }) => this.matching(kinds, "").length > FIRST_ROWS);
  }

  /**
   * Returns the positions of the rows of some kinds whose caption holds a text, the blamed first.
   * @param {string[]} kinds
   * @param {string} text
   */
  matching(kinds, text) {
    const { rows } = this.player.model;
    const wanted = text.trim().toLowerCase();
    return [...rows.keys()]
      .filter((i) => kinds.includes(rows[i].kind) && rows[i].caption.toLowerCase().includes(wanted))
      .sort((i, j) => Number(rows[j].blamed ?? false) - Number(rows[i].blamed ?? false));
  }

  /** @param {string} text Only captions that hold it are listed. */
  list(text) {
    this.lines = [];
    const groups = GROUPS.map(({ title, kinds }) => ({ title, waiting: this.matching(kinds, text) })).filter(({ waiting }) => waiting.length > 0);
    this.body.replaceChildren(...groups.map(({ title, waiting }) => this.group(title, waiting)));
    if (groups.length === 0) {
      this.body.append(element("p", "remark", "No signal has such a name."));
    }
  }

  /**
   * @param {string} title
   * @param {number[]} waiting The positions of its rows.
   */
  group(title, waiting) {
    const more = element("button", "more");
    const group = element("div", "group", element("h4", "", title, element("span", "", this.hint(waiting))), more);
    /** @param {number} count */
    const reveal = (count) => {
      more.before(...waiting.splice(0, count).map((index) => this.line(index)));
      more.textContent = waiting.length > MORE_ROWS ? `Show ${MORE_ROWS} of ${waiting.length} more` : `Show ${waiting.length} more`;
      more.hidden = waiting.length === 0;
    };
    reveal(FIRST_ROWS);
    group.tabIndex = -1;
    more.addEventListener("click", () => {
      reveal(MORE_ROWS);
      this.draw();
      if (more.hidden) {
        group.focus({ preventScroll: true });
      }
    });
    return group;
  }

  /**
   * Returns what a reader needs to know of some rows of one group.
   * @param {number[]} indices
   */
  hint(indices) {
    const { rows, settle, witness } = this.player.model;
    /** @param {(row: Row) => boolean} test */
    const some = (test) => indices.some((i) => test(rows[i]));
    const loose = !witness && some((row) => row.kind === "inputs");
    return [
      settle !== NONE && some((row) => row.reference !== NONE) && "dotted where one misses its reference",
      some((row) => row.waiver !== NONE) && "shaded while waived",
      some((row) => row.kind === "disturbances") && "the controller cannot read a disturbance",
      some((row) => row.kind === "random") && "a random signal is drawn afresh at each step",
      loose && some((row) => row.control === NONE) && "without feedback, references go straight in (←)",
      loose && some((row) => row.control !== NONE) && "a switch acts only without feedback",
    ].filter(Boolean).join("; ");
  }

  /** @param {number} index */
  line(index) {
    const { rows, loops } = this.player.model;
    const row = rows[index];
    const control = row.control === NONE ? null : this.control(row);
    const cells = loops.map(() => ({ svg: shape("svg", { role: "img" }), value: element("span", "value") }));
    this.lines.push({ index, control, cells });

    const caption = element("bdi", "", row.caption);
    caption.title = row.caption;
    const tag = { disturbances: "disturbance", random: "random" }[row.kind] ?? row.tag;
    const name = element(control ? "label" : "div", "name", caption, tag ? element("span", "tag", tag) : "", control ?? "");
    const line = element("div", `row ${row.kind}${row.blamed ? " blamed" : ""}`, name, ...cells.map(({ svg, value }) => element("div", "cell", svg, value)));
    line.dataset.name = row.name;
    return line;
  }

  /** @param {Row} row */
  control(row) {
    /** @param {number} value */
    const set = (value) => {
      this.player.set(row.control, value);
      this.changed();
    };
    if (!row.integer) {
      const button = element("button", "switch");
      button.setAttribute("role", "switch");
      button.addEventListener("click", () => set(1 - this.player.present.controls[row.control]));
      return button;
    }
    const field = element("input", "");
    Object.assign(field, { type: "number", min: row.low, max: row.high, required: true, title: `${row.low} to ${row.high}` });
    field.addEventListener("input", () => field.validity.valid && set(field.valueAsNumber));
    field.addEventListener("blur", () => {
      field.valueAsNumber = this.player.present.controls[row.control];
    });
    return field;
  }

  /** @returns {import("./wave.js").Span} */
  span() {
    const { time, model } = this.player;
    const width = this.axes[0].clientWidth;
    // The script fills the width. A witness leaves room for a few steps more.
    const wanted = Math.max(model.script.length + (model.witness ? 2 : 0), width / WIDEST_STEP);
    const steps = Math.max(Math.floor(Math.min(wanted, width / NARROWEST_STEP)), 1);
    const cell = width / steps;
    return { first: Math.max(time + 1 - steps, 0), now: time, steps, cell };
  }

  draw() {
    const { player } = this;
    const span = this.span();
    const times = Array.from({ length: span.now - span.first + 1 }, (_, i) => span.first + i);
    this.axes.forEach((axis) => drawAxis(axis, span));
    for (const { index, control, cells } of this.lines) {
      const row = player.model.rows[index];
      const setting = player.present.controls[row.control];
      if (control instanceof HTMLButtonElement) {
        control.setAttribute("aria-checked", String(setting === 1));
      } else if (control && control !== document.activeElement) {
        control.valueAsNumber = setting;
      }
      cells.forEach(({ svg, value }, k) => {
        const values = times.map((t) => player.value(k, index, t));
        const waived = times.map((t) => player.value(k, row.waiver, t));
        drawWave(svg, span, row, { values, waived, targets: times.map((t) => player.target(k, row, t)) });
        const absent = Number.isNaN(values.at(-1));
        const words = absent ? "does not apply" : values.join(" ") + (row.waiver === NONE ? "" : `; waived: ${waived.join(" ")}`);
        svg.setAttribute("aria-label", `${player.model.loops[k].title}, from t = ${span.first}: ${words}`);
        svg.parentElement?.classList.toggle("quiet", !values.includes(1));
        value.textContent = absent ? "" : String(values.at(-1));
      });
    }
  }
}
