// Ties the buttons and the keys of the page to a player and its table.

import { NONE } from "./model.js";
import { Player } from "./player.js";
import { Table } from "./table.js";

const PLAY_INTERVAL_MS = 400;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {import("./model.js").Model} */
const model = JSON.parse(byId("model").textContent ?? "");
const player = new Player(model);
const table = new Table(player, byId("axes"), byId("signals"), refresh);
let timer = 0;

/** Says where the run stands in its script. */
function progress() {
  if (!player.scripted) {
    return model.witness ? "your own run; Reset returns to the witness" : "";
  }
  if (model.repeat !== NONE) {
    return `from t = ${model.repeat}, it repeats for ever`;
  }
  if (model.witness) {
    return player.finished ? "the end of the witness" : `the witness ends at t = ${model.script.length - 1}`;
  }
  return "a sample run; Reset clears it";
}

function refresh() {
  table.draw();
  const time = document.createElement("b");
  time.textContent = `t = ${player.time}`;
  byId("status").replaceChildren(time, " ", progress());
  byId("status").setAttribute("aria-live", timer ? "off" : "polite");
  byId("play").textContent = timer ? "Pause" : "Play";
  byId("back").setAttribute("aria-disabled", String(player.samples.length === 1));
  for (const place of document.querySelectorAll("[data-row]")) {
    place.textContent = String(player.value(0, Number(place.getAttribute("data-row")), player.time));
  }
}

function pause() {
  clearInterval(timer);
  timer = 0;
}

function play() {
  if (player.finished) {
    player.reset();
  }
  timer = setInterval(() => {
    player.step();
    if (player.finished) {
      pause();
    }
    refresh();
  }, PLAY_INTERVAL_MS);
}

for (const action of /** @type {const} */ (["back", "step", "reset"])) {
  byId(action).addEventListener("click", () => {
    pause();
    player[action]();
    refresh();
  });
}
byId("play").addEventListener("click", () => {
  (timer ? pause : play)();
  refresh();
});

byId("run").tabIndex = -1;
byId("run").addEventListener("keydown", (event) => {
  const typing = event.target instanceof HTMLInputElement;
  if (typing || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  for (const button of byId("run").querySelectorAll("button")) {
    if (button.getAttribute("aria-keyshortcuts")?.toLowerCase() === event.key.toLowerCase()) {
      event.preventDefault();
      button.click();
    }
  }
});

const filter = /** @type {HTMLInputElement} */ (byId("filter"));
filter.hidden = !table.crowded;
filter.addEventListener("input", () => {
  table.list(filter.value);
  refresh();
});

// The page opens at the end of its script, and once more round a cycle.
const opening = model.script.length - 1 + (model.repeat === NONE ? 0 : model.script.length - model.repeat);
while (player.time < opening) {
  player.step();
}
document.documentElement.style.setProperty("--loops", String(model.loops.length));
document.documentElement.style.setProperty("--digits", String(model.rows.reduce((most, { low, high }) =>
  Math.max(most, String(low).length, String(high).length), 1)));
refresh();
addEventListener("resize", refresh);
