"""Cuts a model down while pzlc and the interpreter still disagree on it in the same way."""

import re

from oracle.comparison import disagreement
from oracle.model import Model, nodes, tree_of
from pzlc.dsl import syntax as s

_SIMPLEST = ["1", "true", "r1c1", "u"]


def _without_a_line(text):
    lines = text.splitlines(keepends=True)
    for at, line in reversed(list(enumerate(lines))):
        margin = re.match(" *", line)[0] + " "
        end = next((n for n in range(at + 1, len(lines)) if not lines[n].startswith(margin)), None)
        block, rest = lines[at + 1 : end], lines[end:] if end else []
        yield "".join(lines[:at] + rest)
        if block:
            yield "".join(lines[:at] + [each[4:] for each in block] + rest)
    yield re.sub(r'given.*\nclue = """[^"]*"""\n', "", text)
    yield re.sub(" without .*", "", text)


def _with_a_smaller_expression(text):
    starts = [0, *(match.end() for match in re.finditer("\n", text))]

    def stretches(tree):
        for node in nodes(tree):
            if isinstance(node, s.Call | s.Conditional | s.Access | s.Name | s.Literal):
                start = starts[node.span.line - 1] + node.span.column - 1
                if "\n" not in text[start : start + node.span.length]:
                    yield node, start, start + node.span.length

    for node, start, end in stretches(tree_of(text)):
        parts = [text[a:b] for _, a, b in stretches(node) if b - a > 4][:6]
        for part in dict.fromkeys(_SIMPLEST + sorted(parts, key=len)):
            yield text[:start] + (f"({part})" if " " in part else part) + text[end:]


def shrunk(text, seed):
    kind, size = disagreement(text, seed).kind, Model(text).size()

    def still_disagrees(smaller):
        try:
            found = Model(smaller).size() <= size and disagreement(smaller, seed)
        except Exception:  # The cut left something that is no model.
            return False
        return found and found.kind == kind

    for way in [_without_a_line, _with_a_smaller_expression] * 2 + [_without_a_line]:
        # After a cut, go on from the same position: the cuts before it have just failed.
        cuts, at = list(way(text)), 0
        while at < len(cuts):
            if len(cuts[at]) < len(text) and still_disagrees(cuts[at]):
                text = cuts[at]
                cuts, at = list(way(text)), max(at - len(_SIMPLEST), 0)
            else:
                at += 1
    return text
