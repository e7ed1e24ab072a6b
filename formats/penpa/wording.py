"""A puzzle's title and rules, in the words of its model's opening comment."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from pzlc.compiler.ground.instance import Instance
from pzlc.dsl import syntax
from pzlc.dsl.loader import bundled_name
from pzlc.formats.penpa.parameters import parameter_lines

# The signs of a sentence about grid text, which a solver never sees.
_ABOUT_FILES = re.compile(r"`|size line|last block|^Marks:")


def genre_title(instance: Instance) -> str:
    """The name that opens a comment such as `Star Battle: place stars...`, or else the model's."""
    for file in _rule_files(instance):
        if named := re.match(r"([^:.]{1,40}): ", _comment(file)):
            return named[1]
        for item in file.items:
            if isinstance(item, syntax.Heading):
                return item.names[0].replace("-", " ").title()
    return ""


def rules_in_words(instance: Instance) -> str:
    """Each file's comment, and the titles of its rules unless the comment is known to hold them."""
    parameters = list(parameter_lines(instance.model.givens, instance.data))
    tokens = {f"`{token}`" for line in parameters for token in line.split()[2:]}
    lines: list[str] = []
    for file in reversed(list(_rule_files(instance))):
        sentences = re.split(r"(?<=[.!?]) (?=[A-Z`])", _comment(file))
        if bundled_name(file.source):
            sentences = [each for each in sentences if _concerns_solver(each, tokens)]
        lines.append(" ".join(sentences).replace("`", ""))
        if len(sentences) < 2 or not bundled_name(file.source):
            rules = [rule for rule in instance.rules if rule.span.source == file.source]
            named = {item.title for item in file.items if isinstance(item, syntax.Section)}
            titles = [rule.title for rule in rules if rule.title in named]
            lines += [f"• {title[:1].upper()}{title[1:]}." for title in titles]
    return "\n".join(filter(None, [*lines, *parameters]))


def _concerns_solver(sentence: str, tokens: set[str]) -> bool:
    """A sentence about the size line does if it explains a parameter that this puzzle has."""
    quoted = set(re.findall("`[^`]*`", sentence))
    explains = quoted & tokens if quoted else tokens and "size line" in sentence
    return bool(explains) or not _ABOUT_FILES.search(sentence)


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
