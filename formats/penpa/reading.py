"""A Penpa+ link as a puzzle of the model that the user named."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from pzlc.compiler.board.data import Data
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.program import Program
from pzlc.dsl.diagnostics import InputError, LimitError, PzlcError, Span
from pzlc.dsl.limits import Deadline, Limits
from pzlc.formats.links.contents import Contents, Models
from pzlc.formats.penpa.document import Document, read_document
from pzlc.formats.penpa.ink import first_of
from pzlc.formats.penpa.matching import Match, Matcher, Option
from pzlc.formats.penpa.parameters import read_parameters
from pzlc.formats.penpa.payload import fields_of
from pzlc.formats.penpa.restyling import restyled
from pzlc.formats.tokens import Tokens
from pzlc.solvers.options import Options


def read(text: str, where: Span, models: Models) -> Contents:
    try:
        fields = fields_of(text)
        if not fields.get("p"):
            hint = "nothing is fetched; take the long link from Share in Penpa+"
            raise InputError("this Penpa+ link holds no puzzle", hint=hint)
        document = read_document(fields["p"], models.limits)
        if models.named is None:
            hint = "name its model first, as in `pzlc run masyu LINK`"
            raise InputError(
                "a Penpa+ link holds a drawing, and does not tell its rules", hint=hint
            )
        data = read_data(document, fields, models.named, models.limits)
    except (InputError, LimitError) as error:
        raise type(error)(error.message, error.span or where, error.hint) from None
    return Contents(models.named, data, document.title or None)


def read_data(
    document: Document, fields: Mapping[str, str], program: Program, limits: Limits
) -> Data:
    """The data of the first board and style in which all the ink is explained."""
    failures: list[Match] = []
    errors: list[InputError] = []
    for sheet in document.sheets():
        try:
            parameters, used = read_parameters(program, sheet, fields, document.rules)
            matcher = Matcher(program, parameters, limits)
            unkeyed = sheet._replace(ink=sheet.ink - used)
            for styled in restyled(unkeyed, _shades_answer(program), bool(program.model.holes)):
                match = matcher.match(styled)
                if not (match.strays or match.missing):
                    Instance(program, match.data, limits, Deadline())  # for the model's `expect`
                    _settle_doubts(match, program, limits)
                    return match.data
                # Only what the setter really drew can be pointed out.
                if match.strays <= sheet.ink:
                    failures.append(match)
        except InputError as error:
            errors.append(error)
    if errors:
        raise errors[0]
    raise _misfit(min(failures, key=lambda each: len(each.strays | each.missing)), program)


def _shades_answer(program: Program) -> bool:
    """Whether some `find` is a set of cells that is left to be drawn as shading."""
    model = program.model
    drawn = {each for block in model.drawings if block.keyword == "draw" for each in block.needs}
    return any(
        each not in drawn and [part.kind for part in each.type.parts] == ["cell", "bool"]
        for each in model.answers
    )


def _misfit(match: Match, program: Program) -> InputError:
    size = match.data.height, match.data.width
    if not match.strays:
        return InputError(
            f"the model would draw {first_of(match.missing).wording(*size)}, which this link lacks"
        )
    names = [f"`{given.name}`" for given in program.model.givens if given.block]
    others = len({fact.at for fact in match.strays}) - 1
    more = f" (nor do marks in {others} more place{'s' * (others > 1)})" if others else ""
    hint = (
        f"the model reads {', '.join(names) or 'nothing'} from a board of {size[0]} x {size[1]}; "
        "`pzlc convert PUZZLE --to penpa` shows how it draws a puzzle"
    )
    return InputError(f"{first_of(match.strays).wording(*size)} fits no given{more}", hint=hint)


def _settle_doubts(match: Match, program: Program, limits: Limits) -> None:
    """Tokens that look alike must mean the same: the rules must give one formula for both."""
    swaps: dict[tuple[str, object, object], list[tuple[Option, Option]]] = {}
    for first, *others in match.doubts:
        for other in others:
            if other[:2] != first[:2]:
                raise _ambiguity(first, other, match.data)
            if other.token != first.token:
                swaps.setdefault((first.given.name, first.token, other.token), []).append(
                    (first, other)
                )
    if not swaps:
        return
    formula = _formula(program, match.data, limits)

    def changes_puzzle(pairs: list[tuple[Option, Option]]) -> bool:
        values = dict(match.data.values)
        for _, other in pairs:
            values[other.given.name] = {**values[other.given.name], other.place: other.token}
        try:
            return _formula(program, replace(match.data, values=values), limits) != formula
        except InputError:
            return False  # the model refuses that reading, which leaves the other

    # Swaps that touch different places are tried at once.
    rounds: list[dict[object, tuple[Option, Option]]] = []
    for pairs in swaps.values():
        places: dict[object, tuple[Option, Option]] = {pair[0][:2]: pair for pair in pairs}
        free = next((each for each in rounds if each.keys().isdisjoint(places)), None)
        if free is None:
            rounds.append(places)
        else:
            free.update(places)
    for each in rounds:
        if changes_puzzle(pairs := list(each.values())):
            culprit = next((pair for pair in pairs if changes_puzzle([pair])), pairs[0])
            raise _ambiguity(*culprit, match.data)


def _formula(program: Program, data: Data, limits: Limits) -> object:
    from pzlc.formats.compiled import compile_instance

    instance = Instance(program, data, limits, Deadline())
    cnf = compile_instance(instance, Options(), 1 if program.model.has_steps else None)[0]
    return sorted(map(sorted, cnf.clauses)), cnf.names, sorted(cnf.facts)


def _ambiguity(one: Option, other: Option, data: Data) -> PzlcError:
    def reading(option: Option) -> str:
        token = Tokens(option.given.kind, {}).write(option.token)
        is_elsewhere = one.place != other.place
        return f"`{token}` of `{option.given.name}`" + (
            f" at {option.place}" if is_elsewhere else ""
        )

    mark = first_of(one.explains & other.explains or one.explains).wording(data.height, data.width)
    hint = "the model draws both alike: give one a look of its own in a `draw` block"
    return InputError(f"{mark} may be {reading(one)} or {reading(other)}", hint=hint)
