"""The Pygments lexer, and the VS Code extension's files."""

import json
import re

from conftest import ROOT
from editing import FILES, document
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Comment, Error, Keyword, Name, String

EXTENSION = ROOT / "editor/vscode"


def test_pygments_finds_the_lexer_and_loses_nothing():
    lexer = get_lexer_for_filename("my.pzl")
    for path in FILES[::4]:
        text = path.read_text(encoding="utf-8")
        kinds, pieces = zip(*lexer.get_tokens(text))
        assert "".join(pieces) == text and Error not in kinds


def test_a_word_is_coloured_by_its_place():
    text = 'given rule: int\ndraw "#": for row in rows: label(row[1], for-all)  # "why'
    found = {piece: kind for kind, piece in get_lexer_by_name("pzl").get_tokens(text)}
    assert found["given"] == found["draw"] == found["for"] == Keyword
    assert found["rule"] == found["row"] == found["for-all"] == Name
    assert found["rows"] == found["label"] == Name.Builtin
    assert (found['"#"'], found['# "why']) == (String, Comment.Single)


def test_the_extension_has_the_files_that_it_names():
    manifest = json.loads((EXTENSION / "package.json").read_text())
    (language,), (grammar,) = (manifest["contributes"][key] for key in ("languages", "grammars"))
    assert (EXTENSION / manifest["main"]).is_file()
    assert json.loads((EXTENSION / language["configuration"]).read_text())["comments"]
    assert (
        json.loads((EXTENSION / grammar["path"]).read_text())["scopeName"] == grammar["scopeName"]
    )


def test_the_textmate_grammar_has_the_keywords_of_the_bundled_files():
    grammar = json.loads((EXTENSION / "syntaxes/pzl.tmLanguage.json").read_text(encoding="utf-8"))
    rules = [rule["match"] for rule in grammar["patterns"] if "keyword" in json.dumps(rule)]
    patterns = [re.compile(rule, re.MULTILINE) for rule in rules]
    for path in FILES:
        text = path.read_text(encoding="utf-8")
        spans = [match.span() for pattern in patterns for match in pattern.finditer(text)]
        covered = {at for start, end in spans for at in range(start, end)}
        missed = [
            token.text
            for token in document(text).outline.tokens
            if token.kind == "keyword" and token.start not in covered
        ]
        assert missed == [], path
