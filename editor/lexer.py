"""The Pygments lexer, which Pygments finds by its entry point."""

from __future__ import annotations

from collections.abc import Iterator

from pygments import token as kinds
from pygments.lexer import Lexer

_KINDS = {
    "comment": kinds.Comment.Single,
    "string": kinds.String,
    "number": kinds.Number.Integer,
    "keyword": kinds.Keyword,
    "operator": kinds.Operator,
    "punctuation": kinds.Punctuation,
    "error": kinds.Error,
    "function": kinds.Name.Function,
    "constant": kinds.Name.Constant,
    "field": kinds.Name.Attribute,
    "option": kinds.Name.Attribute,
    "type": kinds.Keyword.Type,
    "model": kinds.Name.Namespace,
}


class PzlLexer(Lexer):
    name = "pzl"
    aliases = ["pzl", "pzlc"]
    filenames = ["*.pzl"]
    mimetypes = ["text/x-pzl"]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, kinds._TokenType, str]]:
        # Pygments loads every plugin to look for any lexer, so this module imports little.
        from pzlc.dsl.diagnostics import Source
        from pzlc.editor.names import Names
        from pzlc.editor.outline import Outline

        end = 0
        for token, meaning in Names(Outline(Source("<text>", text))).coloured():
            if end < token.start:
                yield end, kinds.Whitespace, text[end : token.start]
            kind = (
                kinds.Name.Builtin if meaning.is_library else _KINDS.get(meaning.role, kinds.Name)
            )
            yield token.start, kind, token.text
            end = token.end
        if end < len(text):
            yield end, kinds.Whitespace, text[end:]
