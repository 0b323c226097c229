// The line that says what the compiler is doing, or how it ended.

import { element } from "./dom.js";

const TICK_MS = 100;

export class Status {
  #words = element("status", HTMLOutputElement);
  #clock = element("clock", HTMLElement);
  #progress = element("progress", HTMLProgressElement);
  #stop = element("stop", HTMLButtonElement);
  #timer = 0;
  #started = 0;

  /** @param {string} stage */
  begin(stage) {
    this.#started = performance.now();
    this.#timer ||= setInterval(() => this.#showTime(this.seconds), TICK_MS);
    this.#showTime(0);
    this.#progress.hidden = this.#stop.disabled = false;
    this.#words.ariaLive = "off"; // a screen reader could not keep up with the stages
    this.advance(stage, -1);
  }

  /** @type {import("./protocol.js").OnProgress} */
  advance = (stage, done) => {
    this.#words.dataset.state = "busy";
    this.#words.value = `${stage.charAt(0).toUpperCase()}${stage.slice(1)}…`;
    if (done < 0) {
      this.#progress.removeAttribute("value");
    } else {
      this.#progress.value = done;
    }
  };

  /** The time since the work in hand began. */
  get seconds() {
    return (performance.now() - this.#started) / 1000;
  }

  /**
   * @param {string} state a verdict, "stale" or "stopped"
   * @param {string} words
   * @param {number} [seconds] how long it took
   */
  end(state, words, seconds) {
    this.#showTime(seconds);
    clearInterval(this.#timer);
    this.#timer = 0;
    if (document.activeElement === this.#stop) { // a disabled button would lose the keyboard's place
      element("design", HTMLButtonElement).focus();
    }
    this.#progress.hidden = this.#stop.disabled = true;
    this.#words.ariaLive = "polite";
    this.#words.dataset.state = state;
    this.#words.value = words;
  }

  /** @param {number | undefined} seconds */
  #showTime(seconds) {
    this.#clock.textContent = seconds === undefined ? "" : `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
  }
}
