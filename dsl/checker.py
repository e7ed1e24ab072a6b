"""Gathers the items of a file and those it uses into one checked model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

from pzlc.dsl import model as m
from pzlc.dsl import schema
from pzlc.dsl import syntax as s
from pzlc.dsl.diagnostics import InputError, Span, UnknownName, did_you_mean
from pzlc.dsl.expressions import Expressions
from pzlc.dsl.gathering import Errors
from pzlc.dsl.giventypes import type_of_given
from pzlc.dsl.limits import Limits
from pzlc.dsl.overriding import Family
from pzlc.dsl.scopes import Globals, Meaning, Scope
from pzlc.dsl.signatures import Library
from pzlc.dsl.types import BOOL, MARK, NOTHING, map_of

_Item = TypeVar("_Item")
_SETTINGS = {
    "steps": {"at-least": "int", "stride": "int"},
    "generate": {
        "size": "int or tuple",
        "density": "int",
        "clue-density": "int",
        "region-size": "int",
        "symmetry": "text",
        "removable": "bool or list",
    },
}
_OBJECTIVES = ("minimize", "maximize")
_STEPS_A_CHARACTER = 200
_SOLVED = Scope(solved=True)


def check(
    files: Sequence[s.File], prelude: Sequence[s.File], library: Library, limits: Limits
) -> m.Model:
    return _Checker(files, prelude, library, limits).model()


def _declarations(files: Sequence[s.File]) -> dict[str, s.Declaration]:
    declared: dict[str, s.Declaration] = {}
    for file in files:
        for item in file.items:
            if isinstance(item, s.Declaration):
                earlier = declared.get(item.name)
                if earlier and earlier.span.source == file.source:
                    hint = f"line {earlier.span.line} has the first"
                    raise InputError(f"`{item.name}` is declared twice", item.span, hint)
                declared[item.name] = item
    return declared


class _Checker:
    def __init__(
        self, files: Sequence[s.File], prelude: Sequence[s.File], library: Library, limits: Limits
    ) -> None:
        self.files = files
        self.family = Family(files)
        self.declared = _declarations(files)
        self.names = Globals(self.declared, _declarations(prelude), library, limits)
        self.expressions = Expressions(self.names)
        self.calls = self.expressions.calls
        # A long text may take long to check.
        self.names.work -= _STEPS_A_CHARACTER * sum(len(file.source.text) for file in files)
        self.names.check = self.expressions.check
        self.names.declare = self._declare
        self.settings: dict[str, m.Unit] = {}

    def _all(self, kind: type[_Item]) -> list[_Item]:
        return [item for file in self.files for item in file.items if isinstance(item, kind)]

    def model(self) -> m.Model:
        errors, boards = Errors(), self._all(s.Board)
        sections: list[m.Unit] = []
        expectations = []
        with errors.noted():
            self._refuse_rivals(boards)
        for name, declaration in self.declared.items():
            with errors.noted():
                self.names.read(s.Name(name, declaration.span), _SOLVED)
        givens = self._givens()
        with errors.noted():
            _check_givens(givens)
        for section in self._divisions() + self.family.standing(
            self._all(s.Section), lambda each: each.title and each[:2]
        ):
            if section.keyword not in _OBJECTIVES:
                with errors.noted():
                    sections += self._section(section)
        with errors.noted():
            objective = self._objective()
        with errors.noted():
            holes = self._holes(boards)
        with errors.noted():
            shows = self._shows()
        with errors.noted():
            data = self._data(givens)
        for expectation in self._all(s.Expect):
            with errors.noted():
                expectations.append(self._expectation(expectation))
        for name, declaration in self.declared.items():
            is_ours = (
                declaration.span.source.name.startswith("models/")
                and declaration.span.source != self.files[-1].source
            )
            if (
                isinstance(declaration, s.Definition)
                and name not in self.names.called
                and not is_ours
            ):
                with errors.noted():
                    self._try_out(declaration)
        errors.raise_any()
        headings = self._all(s.Heading)
        model = m.Model(
            names=headings[-1].names if headings else (),
            sources=tuple(file.source for file in self.files),
            span=Span(self.files[-1].source, 1),
            board=next((board for board in boards[::-1] if board.size or board.drawing), None),
            holes=holes,
            givens=givens,
            data=data,
            bindings=tuple(self.names.bindings.values()),
            expectations=tuple(expectations),
            rules=tuple(unit for unit in sections if unit.keyword != "draw"),
            drawings=tuple(unit for unit in sections if unit.body.type.draws),
            shows=shows,
            settings=self.settings,
            slots=self.names.slots,
            objective=objective,
        )
        for unit in (*model.rules, *shows.values()):
            if unit.keyword in ("start", "goal", "step") and not model.has_steps:
                hint = "declare one with `at steps` after its values"
                raise InputError(f"`{unit.keyword}` needs an unknown that changes", unit.span, hint)
        return model

    def _try_out(self, definition: s.Definition) -> None:
        """Check a definition that nothing calls. Without its arguments, no type is surely wrong."""
        anything = [m.Constant(None, NOTHING)] * len(definition.parameters)
        errors = Errors()
        try:
            self.names.invoke(definition, anything, _SOLVED, definition.span)
        except InputError as error:
            for each in (error, *error.others):
                if not anything or isinstance(each, UnknownName):
                    each.others = ()
                    with errors.noted():
                        raise each from None
        errors.raise_any()

    def _refuse_rivals(self, boards: Sequence[s.Board]) -> None:
        items = [item for file in self.files for item in file.items]
        declarations = [item for item in items if isinstance(item, s.Declaration)]
        self.family.refuse_rivals(declarations, lambda each: each.name)
        self.family.refuse_rivals(self._all(s.Setting), lambda each: each.name)
        shapes = [board._replace(without=None) for board in boards if board.size or board.drawing]
        self.family.refuse_rivals(shapes, lambda each: "board")

    def _givens(self) -> tuple[schema.Given, ...]:
        """In the order of grid text. A block that a later file makes optional moves to the end."""
        required = {given.name for given in self._all(schema.Given) if not given.optional}
        givens = [each for each in self.declared.values() if isinstance(each, schema.Given)]
        givens.sort(key=lambda each: bool(each.block and each.optional and each.name in required))
        return tuple(givens)

    def _declare(self, declared: schema.Given | s.Unknown | s.Let, scope: Scope) -> Meaning:
        if isinstance(declared, schema.Given):
            return declared, type_of_given(declared)
        if isinstance(declared, s.Let):
            value = self.expressions.check(declared.value, scope)
            return value, value.type
        if self.names.divides(declared.name, scope):
            links = self.calls.apply("links", [], declared.span)
            domain = m.Domain(links, None, None, declared.is_answer, divides=True)
            return domain, map_of(links.type.item, BOOL.unsettled())
        written, places, place = declared.places, None, None
        if written is not None:
            name = None
            if isinstance(written, s.Call) and written.name == "in":
                name, written = written.arguments
            places = self._known_list(written, scope, "places")
            if isinstance(name, s.Name):
                place = self.names.new_slot(places.type.item)
                scope = scope.bind(name.name, place)
            elif name is not None:
                raise InputError("expected a name for the place, as in `c in cells`", name.span)
        values = self._values(declared, scope)
        value_type = (values.type.item if values else BOOL).unsettled()
        domain = m.Domain(places, place.position if place else None, values, declared.is_answer)
        return domain, map_of(places.type.item, value_type) if places else value_type

    def _values(self, declared: s.Unknown, scope: Scope) -> m.Node | None:
        first, span = declared.values[0], declared.values[0].span
        if len(declared.values) == 1 and isinstance(first, s.Name):
            if first.name == "bool":
                return None
            if first.name == "int":
                raise InputError("an unknown number needs a range", span, "write one, as in `1..9`")
            if first.name == "direction":
                return self.calls.apply("directions", [], span)
            if first.name == "compass" and not self.names.declares("compass", scope):
                ways = [self.calls.apply(name, [], span) for name in ("directions", "diagonals")]
                return self.calls.apply("+", ways, span)
        if all(isinstance(each, s.Literal) for each in declared.values):
            listed = self.expressions.check(s.Call("[,]", declared.values, span), scope)
            texts = [each.value for each in declared.values if isinstance(each, s.Literal)]
            item = listed.type.item._replace(words=tuple(t for t in texts if isinstance(t, str)))
            return listed._replace(type=listed.type._replace(parts=(item,)))
        if len(declared.values) > 1:
            raise InputError("`|` joins single values", span, "join lists with `+`")
        return self._known_list(first, scope, "values")

    def _known_list(self, written: s.Expression, scope: Scope, role: str) -> m.Node:
        found = self.expressions.check(written, scope)
        if found.type.kind in ("list", "map") and not found.type.holds_unknown():
            found = self.calls.members(found, written.span)
            if not found.type.holds("bool", "map", "mark"):
                return found
        raise InputError(f"expected a known list of {role}, found {found.type}", written.span)

    def _unit(self, keyword: str, title: str, body: s.Expression, scope: Scope) -> m.Unit:
        with self.names.noting_uses() as uses:
            node = self.expressions.check(body, scope)
        return m.Unit(keyword, title, node, uses, body.span)

    def _divisions(self) -> list[s.Section]:
        """The rule that makes a set of links a division into regions, for each that is one."""
        return [
            s.Section(
                "rule",
                f"`{name}` divides the board",
                s.Call("is divided", (s.Name(name, each.span),), each.span),
                each.span,
            )
            for name, each in self.declared.items()
            if self.names.divides(name, Scope())
        ]

    def _section(self, section: s.Section) -> Iterator[m.Unit]:
        keyword, title, body, span = section
        if keyword in ("generate", "steps") and isinstance(body, s.Block):
            for line in body.statements:
                if isinstance(line, s.Setting):
                    setting = self._unit(keyword, line.name, line.value, _SOLVED)
                    _check_setting(setting, line.span, self.declared.get(line.name))
                    self.settings[f"{keyword}.{line.name}"] = setting
            rest = tuple(line for line in body.statements if not isinstance(line, s.Setting))
            if not rest:
                return
            body = s.Block(rest, body.span)
        if keyword == "steps":
            raise InputError("`steps` holds settings such as `at-least = 3`, not rules", span)
        drawn = keyword == "draw"
        with self.names.noting_uses() as uses:
            node = self.expressions.statement(body, _SOLVED if drawn else Scope(in_rule=True))
        is_call = (
            isinstance(body, s.Demand)
            and isinstance(body.value, s.Call)
            and body.value.name in self.declared
        )
        if (drawn != (node.type == MARK) and not (is_call and not drawn)) or (
            node.type.draws and keyword not in ("rule", "draw")
        ):
            raise InputError("drawings belong in `draw` blocks, and rules outside them", span)
        unit = m.Unit(keyword, title or span.source_line().strip(), node, uses, span)
        unit.looks_ahead = keyword == "rule" and self.names.looks_ahead(body)
        if keyword == "prefer":
            # It steers the search like a setting, and is no rule.
            self.settings[f"prefer.{len(self.settings)}"] = unit
        else:
            yield unit

    def _objective(self) -> m.Unit | None:
        """A file's own replaces that of a file that it uses."""
        written = [each for each in self._all(s.Section) if each.keyword in _OBJECTIVES]
        if not written:
            return None
        first, *others = self.family.standing(written, lambda each: "objective")
        if others:
            hint = f"the other is at {first.span}; weigh the two in one, as in `100 * a + b`"
            raise InputError("a model has one objective", others[0].span, hint)
        keyword, title, body, span = first
        if self.names.has_steps:
            hint = "a plan always has the fewest steps"
            raise InputError(f"a model with steps cannot `{keyword}`", span, hint)
        unit = self._unit(keyword, title or keyword, body, Scope())
        if unit.body.type.kind != "int":
            is_set = unit.body.type.is_set
            message = f"`{keyword}` needs a number, found {unit.body.type}"
            raise InputError(message, unit.span, "write `count(...)`" if is_set else None)
        return unit

    def _holes(self, boards: Sequence[s.Board]) -> m.Unit | None:
        holes: m.Node | None = None
        with self.names.noting_uses() as uses:
            for board in boards:
                if board.without is not None:
                    span = board.without.span
                    more = self._known_list(board.without, Scope(), "cells")
                    if more.type.item.kind not in ("cell", "nothing"):
                        raise InputError(f"expected a list of cells, found {more.type}", span)
                    holes = self.calls.apply("+", [holes, more], span) if holes else more
        return m.Unit("board", "holes", holes, uses, span) if holes else None

    def _expectation(self, expect: s.Expect) -> m.Unit:
        unit = self._unit("expect", expect.message, expect.condition, Scope())
        if unit.body.type != BOOL or unit.needs_solution:
            raise InputError("`expect` needs a test that the puzzle's data settles", expect.span)
        return unit

    def _shows(self) -> dict[str, m.Unit]:
        latest = {
            show.name if show.name in ("header", "step", "regions") else "cell": show
            for show in self._all(s.Show)
        }
        shows = {}
        answers = [
            each
            for each in self.declared.values()
            if isinstance(each, s.Unknown) and each.is_answer
        ]
        if (
            len(answers) == 1
            and not latest.keys() & {"regions", "cell"}
            and self.names.divides(answers[0].name, Scope())
            and not answers[0].timing
        ):
            latest["regions"] = s.Show(
                "regions", s.Name(answers[0].name, answers[0].span), answers[0].span
            )
        if {"regions", "cell"} <= latest.keys():
            last = next(
                each for each in self._all(s.Show)[::-1] if each.name not in ("header", "step")
            )
            del latest["cell" if last.name == "regions" else "regions"]
        if regions := latest.pop("regions", None):
            shows["regions"] = self._unit("regions", "regions", regions.value, Scope())
            if shows["regions"].body.type.kind == "regions":
                shows["regions"].body = self.calls.apply(
                    "as links", [shows["regions"].body], regions.span
                )
            numbers = s.Call("numbered", (regions.value,), regions.span)
            shows["cell"] = self._unit(
                "cell", "regions", s.Call("shown as", (numbers,), regions.span), _SOLVED
            )
        for role, (name, value, span) in latest.items():
            value = s.Call("shown as", (value,), value.span) if role != "header" else value
            if role == "cell":
                cell = s.Name(name, span)
                binder = s.Binder((cell,), s.Name("board cells", span), None)
                value = s.Comprehension((binder,), cell, value, span)
                # An answer may use what only a solution allows, such as a list filtered by one.
                with suppress(InputError):
                    shows["cell unknown"] = self._unit(role, name, value, Scope())
            shows[role] = self._unit(role, name, value, _SOLVED)
        if "header" in shows and shows["header"].body.type.kind != "list":
            raise InputError("`show header` needs a list", shows["header"].span)
        return shows

    def _data(self, givens: Sequence[schema.Given]) -> dict[str, s.Literal]:
        names = [given.name for given in givens]
        data: dict[str, s.Literal] = {}
        for name, value, span in self._all(s.Setting):
            if name not in names:
                hint = did_you_mean(name, names) or f"write `let {name} = ...` to name a value"
                if not self.declared:
                    hint = "name the puzzle's model first, with `use`"
                raise InputError(f"no `given` is called `{name}`", span, hint)
            if name in data and data[name].span.source == span.source:
                raise InputError(f"`{name}` is set twice", span)
            if not isinstance(value, s.Literal):
                hint = 'write it as in the puzzle\'s text: "3 2 1", or lines within """'
                raise InputError("a puzzle's data is a number or a text", value.span, hint)
            data[name] = value
        return data


def _check_setting(setting: m.Unit, span: Span, named: s.Declaration | None) -> None:
    if setting.keyword == "generate" and isinstance(named, schema.Given):
        made, wanted = setting.body.type, type_of_given(named)
        if (made.kind == "map") != bool(named.block) or (
            named.block and made.parts[0] not in (wanted.parts[0], NOTHING)
        ):
            raise InputError(f"expected {wanted} for `{named.name}`, found {made}", setting.span)
        return
    kinds = _SETTINGS[setting.keyword]
    if setting.title not in kinds:
        hint = did_you_mean(setting.title, kinds) or f"its settings are {', '.join(kinds)}"
        raise InputError(f"`{setting.keyword}` has no setting `{setting.title}`", span, hint)
    if setting.body.type.kind not in kinds[setting.title].split() or setting.needs_solution:
        message = f"`{setting.title}` needs a known {kinds[setting.title]}"
        raise InputError(message, setting.span)


def _check_givens(givens: Sequence[schema.Given]) -> None:
    measures = ["height", "width"]
    for given in givens:
        for name in _bound_names(given.kind):
            if name not in measures:
                hint = did_you_mean(name, measures) or f"a range may name: {', '.join(measures)}"
                raise InputError(f"the range of `{given.name}` names `{name}`", given.span, hint)
        if given.block is None and isinstance(given.kind, schema.Number) and not given.optional:
            measures.append(given.name)


def _bound_names(kind: schema.Kind) -> list[str]:
    match kind:
        case schema.Number(low, high):
            return [name for bound in (low, high) if isinstance(bound, tuple) for name in bound]
        case schema.ListOf(item):
            return _bound_names(item)
        case schema.OneOf(options):
            return [name for option in options for name in _bound_names(option)]
        case schema.Record(fields):
            return [name for field in fields for name in _bound_names(field.kind)]
    return []
