"""A file's declarations, its data, and every value that its unknowns can take."""

from itertools import product
from math import prod
from types import SimpleNamespace

import pzlc
from oracle.interpreter import Interpreter
from oracle.library.divisions import every_division
from oracle.values import DIAGONALS, DIRECTIONS, LETTERS, Board, Cell, members
from pzlc.dsl import schema
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import Source, Span
from pzlc.dsl.parser import parse

_WORDS = {"bool": (False, True), "direction": DIRECTIONS, "compass": DIRECTIONS + DIAGONALS}


def nodes(node):
    """A syntax tree's nodes, from the top down."""
    if isinstance(node, tuple) and not isinstance(node, Span | Source):
        yield node
        for child in node:
            yield from nodes(child)


def tree_of(text):
    return parse(Source("<oracle>", text), pzlc.Limits()).items


class Model:
    """One file, with `board R x C`, no `use`, and givens only on cells."""

    def __init__(self, text):
        tree = tree_of(text)

        def each(kind):
            return [item for item in tree if isinstance(item, kind)]

        self.unknowns = {item.name: item for item in each(s.Unknown)}
        self.definitions = {item.name: item for item in each(s.Definition)}
        self.lets = {item.name: item.value for item in each(s.Let)}
        self.sections = each(s.Section)
        aims = [each for each in self.sections if each.keyword in ("minimize", "maximize")]
        self.objective = aims[0] if aims else None
        data = {item.name: item.value.value for item in each(s.Setting)}
        self.givens = {each.name: _block(each.kind, data[each.name]) for each in each(schema.Given)}
        (board,) = each(s.Board)
        height, width = board.size
        cells = [Cell(row + 1, column + 1) for row in range(height) for column in range(width)]
        self.board = Board(height, width, tuple(cells))
        holes = members(self._known(board.without)) if board.without else ()
        self.board = Board(height, width, tuple(cell for cell in cells if cell not in holes))
        self.domains = {name: self._domain(item) for name, item in self.unknowns.items()}
        self.answers = [name for name, item in self.unknowns.items() if item.is_answer]
        self.is_plan = any(item.timing for item in self.unknowns.values())

    def _known(self, node, names=None):
        return Interpreter(self, []).value(node, names or {}, 0)

    def _domain(self, unknown):
        """The values for each place; a single value's place is None."""
        places, variable = unknown.places, None
        if isinstance(places, s.Call) and places.name == "in":
            variable, places = places.arguments[0].name, places.arguments[1]
        return {
            place: self._options(unknown.values, {variable: lambda step, place=place: place})
            for place in (members(self._known(places)) if places else [None])
        }

    def _options(self, written, names):
        found = []
        for node in written:
            word = node.name if isinstance(node, s.Name) else None
            if word == "regions":
                return every_division(self.board)
            value = _WORDS.get(word) or self._known(node, names)
            found += [value] if isinstance(value, int | str) else members(value)
        return list(dict.fromkeys(found))

    def size(self):
        return prod(len(values) for domain in self.domains.values() for values in domain.values())

    def assignments(self, timing=None):
        """Every way to give values to the unknowns of one timing."""
        names = [name for name, item in self.unknowns.items() if item.timing == timing]
        choices = [
            [_value(self.domains[name], picked) for picked in product(*self.domains[name].values())]
            for name in names
        ]
        return [dict(zip(names, values)) for values in product(*choices)]

    def any_assignment(self, random):
        return {
            name: _value(domain, map(random.choice, domain.values()))
            for name, domain in self.domains.items()
        }

    def mentions(self, node):
        """The names in some text, and in the `let`s and definitions that it leads to."""
        found, queue = set(), [node]
        for tree in queue:
            names = {each.name for each in nodes(tree) if isinstance(each, s.Name | s.Call)} - found
            queue += [self.lets[name] for name in names & self.lets.keys()]
            queue += [self.definitions[name].body for name in names & self.definitions.keys()]
            found |= names
        return found


def _value(domain, picked):
    table = dict(zip(domain, picked))
    return table.get(None, table)


def _block(kind, text):
    return {
        Cell(row, column): _token(kind, word)
        for row, line in enumerate(text.strip().splitlines(), 1)
        for column, word in enumerate(line.split(), 1)
        if word not in "-."
    }


def _token(kind, word):
    """What a word is read as, or None. A record's fields take one character each."""
    match kind:
        case schema.OneOf(options):
            readings = (_token(option, word) for option in options)
            return next((reading for reading in readings if reading is not None), None)
        case schema.Number():
            return int(word) if word.isdigit() else None
        case schema.Word(text):
            return word if word == text else None
        case schema.Named("direction"):
            return next((way for way, letter in LETTERS.items() if letter == word), None)
        case schema.Record(fields):
            parts = {field.name: _token(field.kind, mark) for field, mark in zip(fields, word)}
            fits = len(word) == len(fields) and None not in parts.values()
            return SimpleNamespace(**parts) if fits else None
    return word
