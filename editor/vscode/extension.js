// Starts `pzlc lsp` for .pzl files. Highlighting needs no server.
const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async (context) => {
  const command = workspace.getConfiguration("pzlc").get("path");
  const fileEvents = workspace.createFileSystemWatcher("**/*.pzl");
  context.subscriptions.push(fileEvents);
  client = new LanguageClient(
    "pzlc",
    "pzlc",
    { command, args: ["lsp"] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "pzl" })),
      synchronize: { fileEvents },
    },
  );
  try {
    await client.start();
  } catch {
    window.showErrorMessage(
      `"${command} lsp" did not start. Install pzlc with its lsp extra, or set pzlc.path.`,
    );
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
