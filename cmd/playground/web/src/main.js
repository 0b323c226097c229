// Ties the two panes to the menu of examples, the files, the link and the keys.

import { textOf } from "./bytes.js";
import { Compiler, fetchProgram } from "./compiler.js";
import { download, element } from "./dom.js";
import { fromFragment, toFragment } from "./link.js";
import { ProjectPane } from "./project.js";
import { ResultPane } from "./result.js";

/** @import { Advice, Example, Project } from "./protocol.js" */

const FIRST_EXAMPLE = "example2.bcn";
const REMEMBER_DELAY_MS = 500;
const COPIED_SHOWN_MS = 2000;

// The compiler refuses a file far smaller than this, but only once the tab has read it all.
const MOST_FILE_BYTES = 1 << 30;

/** @type {{examples: Example[], forms: string[], keywords: string[]}} */
const facts = JSON.parse(element("facts", HTMLScriptElement).text);
const menu = element("examples", HTMLSelectElement);

element("form", HTMLSelectElement).append(...facts.forms.map((form, i) => new Option(form, i === 0 ? "" : form)));

// The editor has a worker of its own, so that it is answered during a long design.
const program = fetchProgram();
const checker = new Compiler(program);
const right = new ResultPane(new Compiler(program), follow);
const left = new ProjectPane(facts.keywords, async (project) => (await checker.ask({ ...project, task: "check" }))?.marks ?? [], () => {
  menu.value = "";
  right.outdate();
  rememberSoon();
});

let firstStage = "fetching the compiler";
program.then(() => (firstStage = "starting"), () => {}); // the first design reports a failure

function design() {
  right.design(left.project, firstStage);
}

/**
 * @param {Project} project
 * @param {string} example its path, if it is one
 */
function load(project, example = "") {
  left.project = project;
  menu.value = example;
  design();
}

/** @param {string} path */
function loadExample(path) {
  const { text, settings } = facts.examples.find((example) => example.path === path) ?? facts.examples[0];
  load({ name: path.slice(path.lastIndexOf("/") + 1), model: new TextEncoder().encode(text), settings }, path);
}

/** @param {File | undefined} file */
async function loadFile(file) {
  if (!file) {
    return;
  }
  try {
    if (file.size > MOST_FILE_BYTES) {
      throw new Error("it is too large for a model");
    }
    load({ name: file.name, model: new Uint8Array(await file.arrayBuffer()), settings: { promise: "", region: false, rest: false, form: "", more: "" } });
    rememberSoon();
  } catch (error) {
    complain(`${file.name} cannot be read: ${error instanceof Error ? error.message : error}`);
  }
}

async function loadLink() {
  try {
    const project = await fromFragment(location.hash);
    if (project) {
      load(project);
    } else {
      loadExample(FIRST_EXAMPLE);
    }
  } catch {
    complain("The model in this link cannot be read. The link may have been cut short.");
  }
}

/** @param {string} words */
function complain(words) {
  right.stop();
  right.status.end("error", words);
}

/**
 * @param {Project} project
 * @param {Advice} advice
 */
function follow({ name, model }, { lines, settings }) {
  if (lines) {
    model = new TextEncoder().encode(`${(textOf(model) ?? "").trimEnd()}\n${lines.join("\n")}\n`);
  }
  load({ name, model, settings });
  element("design", HTMLButtonElement).focus(); // the button that was pressed is about to go
  rememberSoon();
}

/** Keeps the project in the address, so that a reload loses nothing. Returns whether it fits. */
async function remember() {
  const fragment = await toFragment(left.project);
  history.replaceState(null, "", fragment ?? location.pathname);
  return fragment !== undefined;
}

let rememberTimer = 0;

function rememberSoon() {
  clearTimeout(rememberTimer);
  rememberTimer = setTimeout(remember, REMEMBER_DELAY_MS);
}

async function copyLink() {
  if (!(await remember())) {
    return "Too large for a link";
  }
  try {
    await navigator.clipboard.writeText(location.href);
    return "Copied";
  } catch { // as on a host without HTTPS
    return "Copy the address bar";
  }
}

for (const group of new Set(facts.examples.map((example) => example.group))) {
  const options = menu.appendChild(document.createElement("optgroup"));
  options.label = group;
  for (const { path, title } of facts.examples.filter((example) => example.group === group)) {
    const name = path.slice(path.lastIndexOf("/") + 1).replace(/\.bcn$/, "");
    options.append(new Option(title ? `${name}: ${title}` : name, path));
  }
}
menu.addEventListener("change", () => {
  loadExample(menu.value);
  rememberSoon();
});

const chooser = element("chooser", HTMLInputElement);
element("open", HTMLButtonElement).addEventListener("click", () => chooser.click());
chooser.addEventListener("change", async () => {
  await loadFile(chooser.files?.[0]);
  chooser.value = ""; // so that the same file can be opened again
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) {
    event.preventDefault();
    event.stopPropagation(); // or the editor would paste the file in
    loadFile(event.dataTransfer.files[0]);
  }
}, { capture: true });
element("save", HTMLButtonElement).addEventListener("click", () => download(left.project.name, left.project.model));

const share = element("share", HTMLButtonElement);
const shareLabel = share.textContent;
share.addEventListener("click", async () => {
  share.textContent = await copyLink();
  setTimeout(() => (share.textContent = shareLabel), COPIED_SHOWN_MS);
});

const settings = element("settings", HTMLFormElement);
settings.addEventListener("submit", (event) => {
  event.preventDefault();
  design();
  element("result", HTMLElement).scrollIntoView({ block: "nearest" }); // on a narrow screen it lies below
});
settings.addEventListener("change", ({ target }) => {
  if (!(target instanceof HTMLInputElement && target.type === "text")) { // there, Enter submits the form
    design();
  }
});
element("stop", HTMLButtonElement).addEventListener("click", () => right.stop());
addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    design();
  } else if (event.key === "Escape" && !event.defaultPrevented) {
    right.stop();
  }
});
addEventListener("hashchange", loadLink);
loadLink();
