// CodeMirror, with colours for .bcn and the compiler's own diagnostics.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { linter, lintKeymap } from "@codemirror/lint";
import { Annotation, StateEffect } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

/** @import { Diagnostic } from "@codemirror/lint" */
/** @import { Mark } from "./protocol.js" */

const CHECK_DELAY_MS = 300;
const recheck = StateEffect.define();
const byProgram = Annotation.define();

/**
 * No keyword is reserved, so a word is one only where it opens a statement. The others
 * are told by the words around them.
 * @param {string[]} keywords
 */
function language(keywords) {
  return StreamLanguage.define({
    languageData: { commentTokens: { line: "#" } },
    token(stream) {
      const opens = /(^|[;{])\s*$/.test(stream.string.slice(Math.max(stream.pos - 40, 0), stream.pos));
      if (stream.eatSpace() || stream.match(/^"[^"]*"?/)) {
        return null;
      }
      if (stream.match(/^#.*/)) {
        return "comment";
      }
      if (stream.match(/^(\d+|true|false)\b/)) {
        return "number";
      }
      if (stream.match(/^((any|all|sum|min|max)(?=\()|(in|when)(?= +[\p{L}\d(!"]))/u)) {
        return "keyword";
      }
      if (stream.match(/^[\p{L}\p{N}_]+/u)) {
        return opens && keywords.includes(stream.current()) && !stream.match(/^\s*['=[]/, false) ? "keyword" : null;
      }
      return /[-+*/%&|^!<>=?']/.test(stream.next() ?? "") ? "operator" : null;
    },
  });
}

/**
 * @param {Mark} mark
 * @returns {Diagnostic}
 */
function diagnostic({ severity, from, to, message, fix }) {
  return {
    from, to, message,
    severity: severity === "note" ? "info" : severity,
    actions: fix ? [{ name: "Fix", apply: (view, from, to) => view.dispatch({ changes: { from, to, insert: fix } }) }] : [],
  };
}

export class Editor {
  #view;

  /**
   * @param {HTMLElement} parent
   * @param {string[]} keywords
   * @param {() => Promise<Mark[]>} check
   * @param {() => void} onEdit is told of the user's own changes
   */
  constructor(parent, keywords, check, onEdit) {
    this.#view = new EditorView({
      parent,
      extensions: [
        lineNumbers(), highlightSpecialChars(), history(), bracketMatching(),
        language(keywords), syntaxHighlighting(classHighlighter),
        // Tab is left to move the focus, and Ctrl+Enter to start a design.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "The model" }),
        linter(async () => (await check()).map(diagnostic), {
          delay: CHECK_DELAY_MS,
          needsRefresh: ({ transactions }) => transactions.some(({ effects }) => effects.some((effect) => effect.is(recheck))),
        }),
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((change) => change.docChanged && !change.annotation(byProgram))) {
            onEdit();
          }
        }),
      ],
    });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Undo brings the earlier text back. */
  set text(insert) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert },
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: [byProgram.of(true), isolateHistory.of("full")],
    });
  }

  /** Checks the same text again, as after a change of its flags. */
  recheck() {
    this.#view.dispatch({ effects: recheck.of(null) });
  }
}
