// Starts bcnc-lsp for .bcn files. The colours come from the grammar, and need no server.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
async function activate() {
  const command = vscode.workspace.getConfiguration("bcnc").get("server", "bcnc-lsp");
  client = new LanguageClient("bcnc", "bcnc", { command }, { documentSelector: [{ language: "bcn" }] });
  try {
    await client.start();
  } catch {
    client = undefined;
    void vscode.window.showErrorMessage(`Cannot start ${command}. Put bcnc-lsp on the PATH, or give its path in the setting bcnc.server.`);
  }
}

/** @returns {Promise<void>} */
async function deactivate() {
  await client?.stop();
}

module.exports = { activate, deactivate };
