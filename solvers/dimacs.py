"""The formats that solvers speak: DIMACS CNF in, and the SAT Competition's lines out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits

_HEADER = re.compile(r"p\s+cnf\s+([0-9]{1,18})\s+([0-9]{1,18})\s*$", re.IGNORECASE)
_LITERALS = re.compile(r"(?:\s*-?[0-9]{1,18}(?!\S))*\s*")
_REMARK = re.compile(r"\s(c\b|#|//|%)|(?<=\s0)\s+c")
_OTHER_FORMAT = re.compile(r"p\s+(?!cnf\b)([a-z]\w{1,20}\+?)|h\s+-?[0-9]", re.IGNORECASE)
_COUNTER = re.compile(r"^c (decisions|propagations|conflicts|restarts) *: *([0-9]{1,18})\b", re.M)
_BYTES_A_CLAUSE = 50
_VERDICTS = {"SATISFIABLE": True, "SAT": True, "UNSATISFIABLE": False, "UNSAT": False}


def room_for_formula(limits: Limits) -> Limits:
    """A formula's file is bounded by its clauses, not by what suits a puzzle."""
    return replace(limits, bytes=max(limits.bytes, limits.clauses * _BYTES_A_CLAUSE))


def write_clauses(variables: int, clauses: Sequence[Sequence[int]]) -> str:
    lines = (" ".join([*map(str, clause), "0"]) for clause in clauses)
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""])


def _lines(source: Source) -> Iterator[tuple[str, Span]]:
    for number, line in enumerate(source.text.split("\n"), 1):
        text = line.strip()
        if text.strip("-0123456789 "):
            text = _REMARK.split(text, 1)[0].rstrip()
        if text and not text.startswith(("c", "#", "//")):
            yield text, Span(source, number, line.index(text) + 1, len(text))


def _literals(text: str, span: Span) -> list[int]:
    match = _LITERALS.match(text)
    assert match
    if match.end() < len(text):
        word = text[match.end() :].split()[0]
        place = span._replace(column=span.column + match.end(), length=len(word))
        hint = "XOR clauses are not read" if text.startswith("x") else None
        raise InputError(f"`{word[:30]}` is not a literal", place, hint)
    return list(map(int, text.split()))


def read_cnf(source: Source, limits: Limits) -> tuple[int, list[list[int]]]:
    """The number of variables, and the clauses."""
    lines = _lines(source)
    text, at = next(lines, ("", Span(source, 1)))
    header = _HEADER.match(text)
    if other := _OTHER_FORMAT.match(text):
        kind = (other[1] or "wcnf").upper()
        raise InputError(f"this file is in the {kind} format, and only plain CNF is read", at)
    if header is None:
        hint = "puzzles are solved by `pzlc run`" if source.name.endswith(".pzl") else None
        raise InputError("expected the header `p cnf VARIABLES CLAUSES`", at, hint)
    variables, promised = int(header[1]), int(header[2])
    limits.enforce("clauses", max(variables, promised), at)
    clauses: list[list[int]] = [[]]
    for text, span in lines:
        if text[0] == "%":  # SATLIB's files end so.
            break
        for literal in _literals(text, span):
            if abs(literal) > variables:
                message = f"the header says {variables} variables, but this line has {literal}"
                raise InputError(message, span)
            if literal:
                clauses[-1].append(literal)
            else:
                clauses.append([])
    if not clauses[-1]:
        clauses.pop()
    if len(clauses) != promised:
        raise InputError(f"the header says {promised} clauses, but there are {len(clauses)}", at)
    return variables, clauses


def read_solver_output(source: Source) -> list[int] | None:
    """A model, or None for unsatisfiable. MiniSat's result file is read too."""
    verdict, bare = None, False
    literals: list[int] = []
    for text, span in _lines(source):
        if text.removeprefix("s ").strip() in _VERDICTS:
            verdict, bare = _VERDICTS[text.removeprefix("s ").strip()], text == "SAT"
        elif text.startswith("s ") or text == "INDET":
            raise InputError("the solver gave no verdict", span)
        elif text.split()[0] == "v":
            literals += _literals(" " + text[1:], span)
        elif bare:
            literals += _literals(text, span)
    start = Span(source, 1)
    if verdict is None:
        raise InputError("there is no line `s SATISFIABLE` or `s UNSATISFIABLE` here", start)
    if not verdict:
        return None
    if literals[-1:] != [0]:
        raise InputError("the model is missing or cut short: its `v` lines must end in 0", start)
    model = set(literals) - {0}
    if any(-literal in model for literal in model):
        raise InputError("the model makes a variable both true and false", start)
    return sorted(model, key=abs)


def read_counters(source: Source) -> dict[str, int]:
    return {name: int(count) for name, count in _COUNTER.findall(source.text)}
