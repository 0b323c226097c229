// Runs the grammar on the engine that VS Code uses.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const grammarFile = path.join(__dirname, "..", "bcn.tmLanguage.json");
const examples = path.join(__dirname, "..", "..", "..", "testdata");

const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(fs.readFileSync(grammarFile, "utf8"), grammarFile),
}).loadGrammar("source.bcn");

/**
 * Returns the tokens of a line that are not blank, each with its innermost scope.
 * @param {string} line
 * @returns {Promise<{text: string, scope: string}[]>}
 */
async function tokenize(line) {
  const loaded = await grammar;
  assert.ok(loaded);
  return loaded
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.map((token) => ({ text: line.slice(token.startIndex, token.endIndex).trim(), scope: token.scopes[token.scopes.length - 1] }))
    .filter((token) => token.text !== "");
}

test("every token of every example has a scope, and every statement is a rule or has a keyword", async () => {
  const files = fs.readdirSync(examples, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".bcn"));
  assert.ok(files.length > 10);
  for (const name of files) {
    for (const line of fs.readFileSync(path.join(examples, name), "utf8").split("\n")) {
      const tokens = await tokenize(line);
      assert.deepEqual(tokens.filter((token) => token.scope === "source.bcn"), [], `${name}: ${line}`);
      if (/^\w/.test(line)) {
        const isRule = /^\w+\s*(['′,=[]|\(t)/.test(line);
        assert.equal(tokens[0].scope, isRule ? "variable.other.bcn" : "keyword.control.bcn", `${name}: ${line}`);
      }
    }
  }
});

test("a word is a keyword only where a name could not stand", async () => {
  const cases = fs.readFileSync(path.join(__dirname, "..", "..", "keywords.txt"), "utf8").split("\n").filter((line) => line.includes("\t"));
  assert.ok(cases.length > 10);
  for (const [line, want] of cases.map((entry) => entry.split("\t"))) {
    const words = (await tokenize(line)).filter((token) => ["keyword.control.bcn", "support.function.bcn"].includes(token.scope));
    assert.equal(words.map((token) => token.text).join(" ") || "-", want, line);
  }
});

test("numbers, ranges, quotes and matrices", async () => {
  const tokens = await tokenize('0..2 0.25 "a""#" δ₄[ // c');
  assert.deepEqual(tokens.map((token) => `${token.text} ${token.scope.split(".")[0]}`), [
    "0 constant", ".. keyword", "2 constant", "0.25 constant", '"a""#" variable', "δ₄ support", "[ punctuation", "// c comment",
  ]);
});
