"""From text to a syntax tree, with syntax errors put in the user's words."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from io import BytesIO

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark import __version__ as lark_version
from lark.indenter import DedentError, Indenter

from pzlc.dsl.diagnostics import InputError, Source, Span, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.dsl.locations import package_folder
from pzlc.dsl.syntax import File
from pzlc.dsl.treebuilder import TreeBuilder
from pzlc.dsl.treecache import cached

_KEYWORDS = ["puzzle", "use", "board", "given", "find", "helper", "def", "let", "show", "expect"]
_OPENERS = ["LPAR", "LSQB", "LBRACE"]
_CLOSERS = ["RPAR", "RSQB", "RBRACE"]
_WANTED = {
    "COLON": "`:`",
    "RPAR": "`)`",
    "RSQB": "`]`",
    "RBRACE": "`}`",
    "ELSE": "`else`",
    "SIZE": "a size such as `4 x 4`",
    "_INDENT": "an indented block",
    "_NL": "the end of the line",
}
_OPENINGS = {
    "rule": "a rule's name goes in quotes",
    "return": "there is no `return`: the value stands alone",
}
_FOREIGN = {
    "!": "write `not`",
    "~": "write `not`",
    "&": "write `and`",
    "|": "write `or`",
    "^": "write `xor`",
    "=": "write `==` to compare",
    "->": "write `=>` for implication",
    "'": "text goes in double quotes",
    "\u201c": "text goes in straight double quotes",
    '"': "this quote is never closed",
}


class _Blocks(Indenter):
    NL_type = "_NL"
    OPEN_PAREN_types = _OPENERS
    CLOSE_PAREN_types = _CLOSERS
    INDENT_type = "_INDENT"
    DEDENT_type = "_DEDENT"
    tab_len = 4
    # With NAME always a candidate, `order` is never read as `or der`.
    always_accept = ("_NL", "NAME")

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        # A fresh indenter for each text keeps the shared parser safe across threads.
        return Indenter.process(_Blocks(), stream)  # type: ignore[no-any-return, no-untyped-call]


@cache
def _lark() -> Lark:
    grammar = (package_folder("grammar") / "pzl.lark").read_text(encoding="utf-8")
    return cached(
        "grammar",
        (grammar, lark_version),
        lambda: Lark(grammar, parser="lalr", postlex=_Blocks(), propagate_positions=True),
        _saved,
        lambda tables: Lark.load(BytesIO(tables)),
    )


def _saved(parser: Lark) -> bytes:
    tables = BytesIO()
    parser.save(tables)
    return tables.getvalue()


def parse(source: Source, limits: Limits) -> File:
    return parse_with_tokens(source, limits)[0]


def parse_with_tokens(source: Source, limits: Limits) -> tuple[File, list[Token]]:
    """The tree, and the tokens as the grammar took them: a keyword is one only in its place."""
    tokens: list[Token] = []
    parser = _lark().parse_interactive(source.text + "\n")
    brackets: list[Token] = []
    last = Token("_NL", "", line=1, column=1, end_line=1, end_column=1)
    try:
        for last in parser.iter_parse():
            tokens.append(last)
            if last.type in _OPENERS:
                brackets.append(last)
                limits.enforce("nesting", len(brackets), _span(source, last))
            elif last.type in _CLOSERS and brackets:
                brackets.pop()
        tree = parser.feed_eof(last)  # type: ignore[no-untyped-call]
    except UnexpectedCharacters as error:
        span = Span(source, error.line, error.column)
        raise InputError(f"unexpected `{error.char}`", span, _FOREIGN.get(error.char)) from None
    except UnexpectedToken as error:
        raise _explain(source, error, brackets) from None
    except DedentError:
        span = Span(source, last.end_line or 1, last.end_column or 1)
        raise InputError("this line's indentation matches no block above it", span) from None
    _limit_depth(tree, source, limits)
    return File(source, TreeBuilder(source).build(tree)), tokens


def _span(source: Source, token: Token) -> Span:
    return Span(source, token.line or 1, token.column or 1, len(token.split("\n")[0]))


def _explain(source: Source, error: UnexpectedToken, brackets: list[Token]) -> InputError:
    token = error.token
    if brackets and (token.type in ("$END", "_DEDENT") or token.line != brackets[-1].line):
        bracket = brackets[-1]
        hint = None if token.type == "$END" else f"or line {token.line} has a slip at `{token}`"
        return InputError(f"this `{bracket}` is never closed", _span(source, bracket), hint)
    if token.type == "_INDENT":
        span = Span(source, token.end_line or 1, token.end_column or 1)
        return InputError("unexpected indentation", span, "a block opens with a line ending in `:`")
    span = _span(source, token)
    found = "end of the line" if token.type in ("_NL", "$END", "_DEDENT") else f"`{token[:30]}`"
    accepted = error.accepts or error.expected
    closers = () if brackets else _CLOSERS
    wanted = [words for name, words in _WANTED.items() if name in accepted and name not in closers]
    if "INT" in accepted:
        wanted.insert(0, "a value")
    elif "NAME" in accepted:
        wanted.insert(0, "a name")
    hint = _FOREIGN.get(token) or (f"expected {' or '.join(wanted[:3])}" if wanted else None)
    first_word = span.source_line()[: span.column - 1].strip()
    if first_word.isalpha() and first_word not in _KEYWORDS:
        hint = _OPENINGS.get(first_word) or did_you_mean(first_word, _KEYWORDS) or hint
    elif first_word.startswith("use ") and token == ".":
        hint = "leave out `.pzl`, or put the path in quotes"
    elif first_word.endswith(": let"):
        hint = "`let` needs a line of its own"
    elif token == ":" and brackets and brackets[-1] == "[":
        hint = "a stretch of a list is written `list[1..2]`"
    if span.source_line()[: span.column].endswith('"""'):
        return InputError('this `"""` is never closed', span._replace(column=span.column - 2))
    return InputError(f"unexpected {found}", span, hint)


def _limit_depth(tree: Tree[Token], source: Source, limits: Limits) -> None:
    level, depth = [tree], 0
    while level := [child for node in level for child in node.children if isinstance(child, Tree)]:
        depth += 1
        # A level that the user sees takes up to three levels of the tree.
        if depth > 3 * limits.nesting:
            meta = next((node.meta for node in level if not node.meta.empty), tree.meta)
            limits.enforce("nesting", depth, Span(source, meta.line, meta.column))
