// The right pane: it runs a design, and shows the page, the report and the generated files.

import { fromBase64, textOf } from "./bytes.js";
import { download, element } from "./dom.js";
import { Status } from "./status.js";

/** @import { Compiler } from "./compiler.js" */
/** @import { Advice, Bytes, Project, Reply } from "./protocol.js" */

const VERDICTS = {
  yes: "Yes: the controller is proved.",
  no: "No: there is no such controller.",
  undecided: "Undecided: a limit was reached.",
  error: "There is no result. The report says why.",
};

// A browser takes seconds to lay out more.
const MOST_SHOWN_BYTES = 1 << 20;

export class ResultPane {
  status = new Status();
  #compiler;
  #onAdvice;
  #files = element("files", HTMLSelectElement);
  #views = [...element("views", HTMLElement).querySelectorAll("button")];
  #view = "page"; // the one last chosen, which a result may lack
  /** @type {Project | undefined} what the left pane holds, unless it has been edited since */
  #current;

  /** @type {{project: Project, reply: Reply, seconds: number, files: Map<string, Bytes>} | undefined} */
  #shown;

  /**
   * @param {Compiler} compiler
   * @param {(project: Project, advice: Advice) => void} onAdvice
   */
  constructor(compiler, onAdvice) {
    this.#compiler = compiler;
    this.#onAdvice = onAdvice;
    for (const button of this.#views) {
      button.addEventListener("click", () => this.#show(button.value));
    }
    this.#files.addEventListener("change", () => this.#show(this.#view));
    element("download", HTMLButtonElement).addEventListener("click", async () => {
      const name = this.#files.value;
      const content = await this.#generate(name);
      if (content instanceof Uint8Array) {
        download(name, content);
        this.#show(this.#view); // making the file may have stopped the one for the view
      }
    });
  }

  /**
   * @param {Project} project
   * @param {string} [stage] what happens first
   */
  async design(project, stage = "starting") {
    this.#current = project;
    this.#dim(true);
    this.#offer(false);
    this.status.begin(stage);
    const reply = await this.#compiler.ask({ ...project, task: "design" }, this.status.advance);
    if (!reply) {
      return;
    }
    this.#shown = { project, reply, seconds: this.status.seconds, files: new Map() };
    element("report", HTMLElement).textContent = (reply.command ? `$ ${reply.command}\n` : "") + reply.report;
    element("page", HTMLElement).replaceChildren(...(reply.content ? [frame(fromBase64(reply.content))] : []));
    element("advice", HTMLElement).replaceChildren(...(reply.advice ?? []).map((advice) => this.#adviceItem(project, advice)));
    element("advice", HTMLElement).hidden = !reply.advice;

    const files = reply.files ?? [];
    const chosen = this.#files.selectedIndex;
    this.#files.replaceChildren(...files.map(({ name, title }) => new Option(`${title}: ${name}`, name)));
    this.#files.selectedIndex = chosen > 0 && chosen < files.length ? chosen : 0;
    if (reply.content) {
      this.#shown.files.set(files[files.length - 1].name, fromBase64(reply.content));
    }
    this.#offer(true);
    this.#rest();
    await this.#show(this.#view);
  }

  stop() {
    if (this.#compiler.busy) {
      this.#compiler.stop();
      this.#offer(true);
      this.status.end("stopped", "Stopped.", this.status.seconds);
    }
  }

  /** Says that the result is no longer that of the model on the left. */
  outdate() {
    this.#current = undefined;
    if (!this.#compiler.busy) {
      this.#rest();
    }
  }

  #rest() {
    const outdated = !this.#shown || this.#shown.project !== this.#current;
    this.#dim(outdated);
    if (outdated) {
      this.status.end("stale", "Changed since the last design. Press Design, or Ctrl+Enter.");
    } else if (this.#shown) {
      this.status.end(this.#shown.reply.verdict, VERDICTS[this.#shown.reply.verdict], this.#shown.seconds);
    }
  }

  /** @param {boolean} dim */
  #dim(dim) {
    element("result", HTMLElement).classList.toggle("outdated", dim);
  }

  /**
   * Files are withheld during a design, since making one would stop it.
   * @param {boolean} idle
   */
  #offer(idle) {
    const reply = this.#shown?.reply;
    this.#files.disabled = element("download", HTMLButtonElement).disabled = !idle || !reply?.files;
    for (const button of this.#views) {
      button.disabled = (button.value === "page" && !reply?.content) || (button.value === "code" && (!idle || reply?.verdict !== "yes"));
    }
  }

  /** @param {string} wanted */
  async #show(wanted) {
    this.#view = wanted;
    const view = [wanted, "page", "report"].find((name) => this.#views.some((button) => button.value === name && !button.disabled));
    for (const button of this.#views) {
      button.ariaPressed = String(button.value === view);
      element(button.value, HTMLElement).hidden = button.value !== view;
    }
    if (view === "code") {
      const code = element("code", HTMLElement);
      code.textContent = "";
      const name = this.#files.value;
      const content = await this.#generate(name);
      if (name === this.#files.value) {
        code.textContent = content instanceof Uint8Array ? preview(content) : content;
      }
    }
  }

  /**
   * Returns a file of the result that is shown, or else the reason why there is none.
   * @param {string} file
   */
  async #generate(file) {
    const shown = this.#shown;
    const known = shown?.files.get(file);
    if (known || !shown) {
      return known ?? "";
    }
    this.status.begin(`generating ${file}`);
    const reply = await this.#compiler.ask({ ...shown.project, task: "generate", file }, this.status.advance);
    if (!reply?.content) {
      if (reply) {
        this.status.end("error", reply.report);
      }
      return reply?.report ?? "";
    }
    const content = fromBase64(reply.content);
    shown.files.set(file, content);
    this.#rest();
    return content;
  }

  /**
   * @param {Project} project
   * @param {Advice} advice
   */
  #adviceItem(project, advice) {
    const item = document.createElement("li");
    item.append(`${advice.text}.`);
    if (!advice.lines || /\.bcn$/i.test(project.name)) { // no other format can take the lines
      const button = item.appendChild(document.createElement("button"));
      button.textContent = "Try it";
      button.addEventListener("click", () => this.#onAdvice(project, advice));
    }
    return item;
  }
}

/**
 * Shows a result's page in a sandbox, from which it can reach neither this page nor its origin.
 * @param {Bytes} page
 */
function frame(page) {
  const box = document.createElement("iframe");
  box.title = "The result";
  box.sandbox.add("allow-scripts");
  // Without a base of its own, a link within the page would load the playground into the frame.
  box.srcdoc = new TextDecoder().decode(page).replace("<head>", '<head><base href="about:srcdoc">');
  return box;
}

/** @param {Bytes} content */
function preview(content) {
  const text = content.length > MOST_SHOWN_BYTES ? undefined : textOf(content);
  return text ?? `This file of ${content.length.toLocaleString("en")} bytes cannot be shown here, but you can download it.`;
}
