// A run in time, with no knowledge of the page.

import { NONE, evaluate } from "./model.js";

/**
 * @typedef {object} Sample All loops at one time.
 * @property {number[]} controls
 * @property {import("./model.js").Frame[]} frames
 * @property {number} held For how many steps the references and the waivers have been as they are; NONE during a start-up.
 */

// Older samples are forgotten, so that a run can play for ever.
const MOST_SAMPLES = 500;

// How often a draw that breaks an assumption is repeated.
const MOST_DRAWS = 200;

/**
 * Draws a value of a row, by some weights or else evenly.
 * @param {import("./model.js").Row} row
 * @param {number[]} [weights]
 */
function drawValue({ low, high }, weights) {
  let left = Math.random();
  if (!weights) {
    return low + Math.floor(left * (high - low + 1));
  }
  const code = weights.findIndex((weight) => (left -= weight) < 0);
  return code < 0 ? high : low + code;
}

export class Player {
  /** @param {import("./model.js").Model} model */
  constructor(model) {
    this.model = model;
    /** @type {Sample[]} The last is the present, which a control can still change. */
    this.samples = [];
    this.time = 0;
    /** The first time at which the user's controls replace the script's. */
    this.ownFrom = Infinity;
    this.start();
  }

  get present() {
    return this.samples[this.samples.length - 1];
  }

  get scripted() {
    return this.time < this.ownFrom;
  }

  /** Whether a witness has shown all that it has. */
  get finished() {
    const { witness, repeat, script } = this.model;
    return witness && this.scripted && repeat === NONE && this.time === script.length - 1;
  }

  /**
   * @param {number} t
   * @returns {Sample | undefined}
   */
  at(t) {
    return this.samples[this.samples.length - 1 - (this.time - t)];
  }

  step() {
    const { script, repeat } = this.model;
    let t = ++this.time;
    if (t >= script.length && repeat !== NONE) {
      t = repeat + (t - repeat) % (script.length - repeat);
    }
    if (t >= script.length) {
      this.ownFrom = Math.min(this.ownFrom, this.time);
    }
    const states = this.present.frames.map((frame) => frame.next);
    this.append(this.scripted ? script[t] : this.drawn(states), states);
    if (this.samples.length > MOST_SAMPLES) {
      this.samples.shift();
    }
  }

  /**
   * Returns the present controls, with new values for those that chance sets. They keep
   * the assumptions in the last loop, which is the one under feedback.
   * @param {Uint8Array[]} states Of each loop.
   */
  drawn(states) {
    const { rows } = this.model;
    const controls = [...this.present.controls];
    const broken = rows.findIndex(({ kind }) => kind === "assumptions");
    const k = states.length - 1;
    const allowed = () => evaluate(this.model, k, states[k], controls).values[broken] === 0;
    const tied = rows.filter((row) => row.tied);
    for (let draws = 0; draws < MOST_DRAWS; draws++) {
      for (const row of rows.filter((row) => row.drawn)) {
        controls[row.control] = drawValue(row, row.weights);
      }
      if (tied.length === 0 || allowed()) {
        return controls;
      }
    }
    // The weights make every allowed value rare. So draw evenly, and choose among the allowed draws by weight.
    let chosen = [...controls];
    for (let draws = 0, total = 0; draws < MOST_DRAWS; draws++) {
      let weight = 1;
      for (const row of tied) {
        controls[row.control] = drawValue(row);
        weight *= row.weights?.[controls[row.control] - row.low] ?? 1;
      }
      if (allowed() && Math.random() * (total += weight) < weight) {
        chosen = [...controls];
      }
    }
    return chosen;
  }

  back() {
    if (this.samples.length > 1) {
      this.samples.pop();
      this.time--;
    }
    if (this.scripted) {
      this.ownFrom = Infinity;
    }
  }

  start() {
    const { script, loops, start } = this.model;
    this.samples = [];
    this.time = 0;
    this.append(script[0], loops.map(() => Uint8Array.from(start)));
  }

  reset() {
    this.start();
    this.ownFrom = this.model.witness ? Infinity : 0;
  }

  /**
   * Gives a control a value from the present on.
   * @param {number} control
   * @param {number} value
   */
  set(control, value) {
    const { controls, frames } = this.present;
    this.samples.pop();
    this.append(controls.map((old, i) => (i === control ? value : old)), frames.map((frame) => frame.state));
    this.ownFrom = Math.min(this.ownFrom, this.time);
  }

  /**
   * @param {number[]} controls
   * @param {Uint8Array[]} states Of each loop.
   */
  append(controls, states) {
    const { rows } = this.model;
    const frames = states.map((state, k) => evaluate(this.model, k, state, controls));
    const { values } = frames[frames.length - 1];
    const before = this.samples.at(-1);
    const earlier = before?.frames[frames.length - 1].values;
    const changed = rows.some(({ kind }, i) => (kind === "references" || kind === "waived") && values[i] !== earlier?.[i]);
    const starting = rows.some(({ kind }, i) => kind === "startup" && values[i] === 1);
    const held = before && !changed ? before.held + 1 : 0;
    this.samples.push({ controls, frames, held: starting ? NONE : held });
  }

  /**
   * Returns the value of a row in a loop at a time, or NaN if it has none.
   * @param {number} k
   * @param {number} row
   * @param {number} t
   */
  value(k, row, t) {
    return this.at(t)?.frames[k].values[row] ?? NaN;
  }

  /**
   * Returns what an output should be at a time, or NaN if nothing is asked of it.
   * @param {number} k
   * @param {import("./model.js").Row} output
   * @param {number} t
   */
  target(k, output, t) {
    const asked = t - output.lag;
    if (this.model.settle === NONE || (this.at(asked)?.held ?? NONE) < this.model.settle) {
      return NaN;
    }
    for (let when = asked; when < Math.max(t, asked + 1); when++) {
      if (this.value(k, output.waiver, when) === 1) {
        return NaN;
      }
    }
    return this.value(k, output.reference, asked);
  }
}
