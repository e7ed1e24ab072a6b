"""A puzzle's title and rules, in the words of its model's opening comment."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from pzlc.compiler.board.data import Data
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl import syntax
from pzlc.dsl.loader import bundled_name
from pzlc.dsl.schema import Given, ListOf
from pzlc.formats.tokens import Tokens, words

# The signs of a sentence about grid text, which a solver never sees.
_ABOUT_FILES = re.compile(r"`|size line|last block| marked [@#]|^The answer |\(\w\)")


def genre_title(instance: Instance) -> str:
    """The name that opens a comment such as `Star Battle: place stars...`, or else the model's."""
    for file in _rule_files(instance):
        if named := re.match(r"((?:[^:. ]+ ){0,3}[^:. ]+)[:.]( |$)", _comment(file)):
            return named[1]
        for item in file.items:
            if isinstance(item, syntax.Heading):
                return item.names[0].replace("-", " ").title()
    return ""


def real_title(instance: Instance, title: str | None) -> str | None:
    """A puzzle without a title of its own goes by its model's name, which is no title."""
    return (genre_title(instance) or title) if title in instance.model.names else title


def parameters(givens: Sequence[Given], data: Data) -> dict[str, str]:
    """Each parameter that has a value, as it is written."""
    written = {}
    for given in givens:
        if not given.block and (value := data.values[given.name]) not in (None, ()):
            items = value if isinstance(given.kind, ListOf) else [value]
            written[given.name] = " ".join(map(Tokens(given.kind, {}).write, items))
    return written


def rules_for_solvers(instance: Instance) -> list[str]:
    """For a page that names the genre already, and has the parameters under the board."""
    opening = f"{genre_title(instance)}: "
    lines = [line.removeprefix(opening) for line in rule_lines(instance, "key under the board")]
    return [line[:1].upper() + line[1:] for line in lines]


def rule_lines(instance: Instance, size_line: str) -> list[str]:
    """Each file's comment, and the titles of its rules unless the comment is known to hold them.

    `size_line` is what to call the place where the solver finds the parameters.
    """
    written = parameters(instance.model.givens, instance.data).values()
    tokens = {f"`{token}`" for text in written for token in text.split()}
    lines: list[str] = []
    for file in reversed(list(_rule_files(instance))):
        sentences = re.split(r"(?<=[.!?]) (?=[A-Z`])", _comment(file))
        if bundled_name(file.source):
            kept = _for_solvers(sentences, instance.model.givens, tokens)
            sentences = [sentence.replace("size line", size_line) for sentence in kept]
        lines.append(" ".join(sentences).replace("`", ""))
        if len(sentences) < 2 or not bundled_name(file.source):
            files = instance.program.files
            told = files[: files.index(file) + 1] if bundled_name(file.source) else [file]
            sections = [s for each in told for s in each.items if isinstance(s, syntax.Section)]
            named = {section.title for section in sections}
            titles = [rule.title for rule in instance.rules if rule.title in named]
            lines += [f"• {title[:1].upper()}{title[1:]}." for title in titles]
    return [line for line in lines if line]


def _for_solvers(sentences: list[str], givens: Sequence[Given], tokens: set[str]) -> list[str]:
    """Without what a bundled model says of grid text, except of parameters that have `tokens`."""
    spelled = {word for given in givens if given.block for word in words(given.kind)}
    kept: list[str] = []
    for sentence in reversed(sentences[1:]):
        quoted = set(re.findall("`[^`]*`", sentence))
        explains = quoted & tokens if quoted else tokens and "size line" in sentence
        # How clues are spelled is told last.
        is_spelling = not kept and spelled.intersection(re.split("[ ,;().]", sentence))
        if explains or not (is_spelling or _ABOUT_FILES.search(sentence)):
            kept.insert(0, sentence)
    return sentences[:1] + kept


def _rule_files(instance: Instance) -> Iterator[syntax.File]:
    """From the outermost file with rules to the first bundled one, which describes itself whole."""
    for file in reversed(instance.program.files):
        if any(isinstance(item, syntax.Section | syntax.Heading) for item in file.items) or (
            any(rule.span.source == file.source for rule in instance.rules)
        ):
            yield file
            if bundled_name(file.source) and _comment(file):
                return


def _comment(file: syntax.File) -> str:
    lines = takewhile(lambda line: line.startswith("#"), file.source.text.lstrip().split("\n"))
    return " ".join(" ".join(line.lstrip("#") for line in lines).split())
