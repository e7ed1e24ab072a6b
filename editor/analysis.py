"""All the errors of a text, and its names' types, as far as they can be had despite those."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from pzlc.compiler.front import LIBRARY
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.program import Program
from pzlc.dsl import model as m
from pzlc.dsl import syntax as s
from pzlc.dsl.checker import _Checker
from pzlc.dsl.diagnostics import InputError, PzlcError, Span, TimeLimitError
from pzlc.dsl.expressions import Expressions
from pzlc.dsl.limits import Deadline, Limits
from pzlc.dsl.loader import Reader, load_files, parse_file, prelude
from pzlc.dsl.recursion import deep_enough
from pzlc.dsl.scopes import Globals, Scope
from pzlc.dsl.types import NOTHING, Type
from pzlc.editor.outline import Outline
from pzlc.editor.tokens import INFIX_KEYWORDS, KEYWORDS
from pzlc.formats.links.blocks import LinkBlock
from pzlc.loading import Model

_MOST_SYNTAX_ERRORS = 25
_SECONDS_FOR_DATA = 0.5
# A file's name, a line and a column.
Place = tuple[str, int, int]


def place_of(span: Span) -> Place:
    return span.source.name, span.line, span.column


def _is_written(call: s.Call) -> bool:
    """Whether a call is written as one. An operator's place is that of its first operand."""
    return call.name[0].isalpha() and call.name not in (*KEYWORDS, *INFIX_KEYWORDS)


class _NotingExpressions(Expressions):
    """Notes the type of each name, field and call. In a definition, one may have several."""

    def __init__(self, names: Globals, types: dict[Place, list[Type]]) -> None:
        super().__init__(names)
        self._types = types

    def check(self, node: s.Expression, scope: Scope) -> m.Node:
        found = super().check(node, scope)
        is_named = isinstance(node, s.Name) or (isinstance(node, s.Call) and _is_written(node))
        is_field = isinstance(node, s.Access) and node.operator == "."
        if (is_named or is_field) and found.type != NOTHING and not scope.blame:
            span = node.name.span if isinstance(node, s.Access) else node.span
            self._types.setdefault(place_of(span), []).append(found.type)
        return found


class Analysis:
    """`errors` all have their place in this text, in its order. `files` are it and all it uses."""

    def __init__(self, outline: Outline, path: Path, read: Reader, limits: Limits) -> None:
        self.errors: list[PzlcError] = []
        self.types: dict[Place, list[Type]] = {}
        self.files: Sequence[s.File] = ()
        self._outline, self._limits = outline, limits
        self._source = outline.source
        # Names that a line which does not parse may declare, or set.
        self._lost: set[str] = set()
        with self._noted(), deep_enough(limits, Span(outline.source, 1)):
            limits.enforce("bytes", len(outline.source.text))
            if self._mend():
                self.files = load_files(self._source, path, read, limits)
                self._check()
        self.errors.sort(key=lambda error: error.span[1:3] if error.span else ())

    def _mend(self) -> bool:
        """Note each syntax error and blank out its item. True if the rest is worth checking."""
        has_all_uses = True
        while len(self.errors) < _MOST_SYNTAX_ERRORS:
            try:
                parse_file(self._source, self._limits)
                return has_all_uses
            except InputError as error:
                self.errors.append(self._placed(error))
                at = self._outline.offset(*error.span[1:3]) if error.span else 0
            item = self._outline.item_at(at)
            if item is None or not self._source.text[item.start].strip():
                break
            # Two bare words are a `use`, misspelt.
            is_use = [token.kind for token in item.tokens] == ["name", "name"]
            has_all_uses &= not is_use and item.word(0) != "use"
            self._lost.update(token.text for token in item.tokens[:2] if token.kind == "name")
            self._blank(item.start)
        return False

    def _blank(self, at: int) -> None:
        """An `if` and its `else` go together."""
        tops = [each for each in self._outline.statements if not each.indent]
        starts = [each.start for each in tops if each.word(0) not in ("elif", "else")]
        text = self._source.text
        start = max((each for each in starts if each <= at), default=0)
        end = min((each for each in starts if each > at), default=len(text))
        blanks = "\n".join(" " * len(line) for line in text[start:end].split("\n"))
        self._source = self._source._replace(text=text[:start] + blanks + text[end:])

    def _check(self) -> None:
        checker = _Checker(self.files, prelude(), LIBRARY, self._limits)
        checker.expressions = _NotingExpressions(checker.names, self.types)
        checker.names.check = checker.expressions.check
        is_whole, model = not self.errors, None
        with self._noted():
            model = checker.model()
        for binding in checker.names.bindings.values():
            self.types[place_of(binding.span)] = [binding.type]
        for item in self.files[-1].items:
            if isinstance(item, s.LinkFormat):
                with self._noted():
                    LinkBlock(item, checker._givens())
        if model and model.data and is_whole:
            with suppress(TimeLimitError):
                self._read_data(Program(self.files, model))

    def _read_data(self, program: Program) -> None:
        data = Model(program, self._limits).puzzle()._data
        Instance(program, data, self._limits, Deadline(_SECONDS_FOR_DATA))

    @contextmanager
    def _noted(self) -> Iterator[None]:
        try:
            yield
        except PzlcError as first:
            for error in (first, *first.others):
                if not any(f"`{name}`" in error.message for name in self._lost):
                    self.errors.append(self._placed(error))

    def _placed(self, error: PzlcError) -> PzlcError:
        """An error in another file is shown at the `use` that leads there."""
        source, span, message = self._outline.source, error.span, error.message
        if span and span.source.name == source.name:
            return type(error)(message, span._replace(source=source), error.hint)
        lines = self._outline.statements
        uses = [each.tokens[1] for each in lines if each.word(0) == "use" and each.word(1)]
        here = Span(source, 1)
        if span:
            message = f"{message} (in {span})"
            name = Path(span.source.name).stem
            uses.sort(key=lambda token: Path(token.text.strip('"')).stem != name)
        return type(error)(message, self._outline.span(uses[0]) if uses else here, error.hint)
