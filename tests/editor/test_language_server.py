"""`pzlc lsp` as a process, through pytest-lsp's client, which also checks it by the protocol."""

import asyncio
import os
import sys
from pathlib import Path

import pytest

if not os.environ.get("CI"):
    pytest.importorskip("pytest_lsp")

import pytest_lsp
from lsprotocol import types as lsp
from pygls.uris import to_fs_path

RULES = "find black: cells -> bool\n# Shaded neighbours.\ndef crowd(c) = count(black[king(c)])\n"
# Before the slip stand a character of two UTF-16 units, and one that pzlc drops.
PUZZLE = 'use rules\r\nboard 2x2\r\nrule "😀\u200b": crowd(r1c1) == blak\r\nno-square(black,\r\n'


class Editor:
    def __init__(self, client):
        self.client = client
        self.version = 0

    def open(self, uri, text):
        item = lsp.TextDocumentItem(uri, "pzl", 0, text)
        self.client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))

    def change(self, uri, text):
        self.version += 1
        self.client.text_document_did_change(
            lsp.DidChangeTextDocumentParams(
                lsp.VersionedTextDocumentIdentifier(self.version, uri),
                [lsp.TextDocumentContentChangeWholeDocument(text)],
            )
        )

    async def errors(self, uri):
        self.client.diagnostics.pop(uri, None)
        while uri not in self.client.diagnostics:
            await asyncio.sleep(0.02)
        return list(self.client.diagnostics[uri])

    async def ask(self, what, parameters, uri, line, column):
        request = getattr(self.client, f"text_document_{what}_async")
        return await request(
            parameters(lsp.TextDocumentIdentifier(uri), lsp.Position(line, column))
        )


def edit(script):
    async def session():
        client = pytest_lsp.make_test_lsp_client()
        await client.start_io(sys.executable, "-m", "pzlc", "lsp", "--stdio")
        try:
            started = await client.initialize_session(
                lsp.InitializeParams(pytest_lsp.client_capabilities("visual-studio-code"))
            )
            await asyncio.wait_for(script(Editor(client), started.capabilities), 60)
        finally:
            await client.shutdown_session()
            await client.stop()
        assert client._server.returncode == 0

    asyncio.run(session())


def corners(place):
    return place.start.line, place.start.character, place.end.character


def test_a_session(tmp_path):
    folder = tmp_path / "my puzzles é"
    folder.mkdir()
    (folder / "rules.pzl").write_text(RULES)
    rules, puzzle = (folder / "rules.pzl").as_uri(), (folder / "puzzle.pzl").as_uri()
    named = lsp.TextDocumentIdentifier(puzzle)

    async def script(editor, capabilities):
        client = editor.client
        editor.open(puzzle, PUZZLE)
        slip, bracket = await editor.errors(puzzle)
        assert corners(slip.range) == (2, 27, 31) and "did you mean `black`" in slip.message
        assert corners(bracket.range) == (3, 9, 10)

        hover = await editor.ask("hover", lsp.HoverParams, puzzle, 2, 13)
        assert corners(hover.range) == (2, 12, 17) and "Shaded neighbours." in hover.contents.value
        assert await editor.ask("hover", lsp.HoverParams, puzzle, 99, 99) is None
        found = await editor.ask("definition", lsp.DefinitionParams, puzzle, 2, 13)
        assert (found.uri, corners(found.range)) == (rules, (2, 4, 9))
        found = await editor.ask("definition", lsp.DefinitionParams, puzzle, 3, 0)
        line = Path(to_fs_path(found.uri)).read_text().split("\n")[found.range.start.line]
        assert line.startswith("def no-square(")

        offers = await editor.ask("completion", lsp.CompletionParams, puzzle, 3, 5)
        offer = next(each for each in offers if each.label == "no-square")
        assert corners(offer.text_edit.range) == (3, 0, 5) and "2x2" in offer.documentation.value
        shown = await client.text_document_signature_help_async(
            lsp.SignatureHelpParams(named, lsp.Position(3, 10))
        )
        assert [each.label for each in shown.signatures] == ["no-square(set)"]
        assert tuple(shown.signatures[0].parameters[0].label) == (10, 13)

        coloured = await client.text_document_semantic_tokens_full_async(
            lsp.SemanticTokensParams(named)
        )
        kinds = capabilities.semantic_tokens_provider.legend.token_types
        tokens = [(*each[:3], kinds[each[3]]) for each in zip(*[iter(coloured.data)] * 5)]
        assert tokens[:2] == [(0, 0, 3, "keyword"), (0, 4, 5, "namespace")]
        assert tokens[4:7] == [(1, 0, 4, "keyword"), (0, 5, 5, "string"), (0, 7, 5, "function")]

        formatting = lsp.DocumentFormattingParams(named, lsp.FormattingOptions(4, True))
        assert await client.text_document_formatting_async(formatting) is None
        editor.change(puzzle, "use rules\r\nrule:crowd(r1c1)==1")
        assert await editor.errors(puzzle) == []
        (change,) = await client.text_document_formatting_async(formatting)
        assert change.new_text == "use rules\r\nrule: crowd(r1c1) == 1\r\n"
        assert change.range == lsp.Range(lsp.Position(0, 0), lsp.Position(1, 19))

        # A used file counts as it stands in the editor, until it is closed.
        editor.open(rules, RULES.replace("crowd", "throng"))
        assert "`crowd`" in (await editor.errors(puzzle))[0].message
        client.text_document_did_close(
            lsp.DidCloseTextDocumentParams(lsp.TextDocumentIdentifier(rules))
        )
        assert await editor.errors(puzzle) == []

        editor.open("untitled:Untitled-1", "use sudoku\nrule: digit[r1c1] == x\n")
        assert len(await editor.errors("untitled:Untitled-1")) == 1
        hover = await editor.ask("hover", lsp.HoverParams, "untitled:Untitled-1", 1, 7)
        assert "unknown int" in hover.contents.value

    edit(script)


def test_without_pygls_it_says_what_to_install(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pzlc.editor.server", None)
    result = cli("lsp")
    assert result.status == 2 and "pip install" in result.err
