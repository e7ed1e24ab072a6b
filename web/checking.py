"""The setter's loop: the board, then whether it has one solution, then where or why not."""

from __future__ import annotations

from contextlib import suppress

from pzlc.authoring.explain import Explanation
from pzlc.dsl.diagnostics import LimitError, PzlcError
from pzlc.formats.pictures.compose import puzzle_scene
from pzlc.formats.wording import genre_title, rules_for_solvers
from pzlc.puzzle import Puzzle
from pzlc.results import Result
from pzlc.web.draft import Draft
from pzlc.web.request import Json, Request
from pzlc.web.rules import coloured, genre_of, model_of, with_all_errors
from pzlc.web.sheet import picture_json, plain_scene, sheet_json, veiled_json

_MOST_FRAMES = 300


def check(request: Request) -> None:
    rules, limits = request.field("rules", ""), request.settings.limits
    if request.field("colour", False):
        request.send({"colours": coloured(rules)})
    try:
        model_of(rules, limits)
    except PzlcError as error:
        raise with_all_errors(error, rules, limits) from None
    draft = Draft(request)
    puzzle = _show(request, draft)
    if draft.misfits:
        request.send({"errors": draft.misfits})
        return
    is_plan = draft.model._program.model.has_steps
    result = puzzle.solve(request.options, unique=not is_plan, detailed=True)
    request.send(_verdict(result, is_plan))
    if result.status in ("multiple", "unsolvable") and not is_plan:
        try:
            request.send(_explanation(puzzle.explain(request.options)))
        except LimitError as error:
            request.send({"explanation": {"text": f"No more is known: {error.message}."}})


def _show(request: Request, draft: Draft) -> Puzzle:
    """The board is sent even if the model refuses its clues, or they could not be mended."""
    data, scene, wording = None, None, {}
    try:
        data = draft.data()
        puzzle = Puzzle(draft.model._program, data, draft.limits, None)
        instance = puzzle._instance(request.options)
        scene = puzzle_scene(instance, None)
        wording = {"title": genre_title(instance), "wording": rules_for_solvers(instance)}
        return puzzle
    finally:
        with suppress(PzlcError):
            scene = scene or plain_scene(draft, data)
            sheet = {**sheet_json(draft, scene), "genre": genre_of(draft.rules), **wording}
            request.send({"sheet": sheet, "printed": picture_json(scene)})


def _verdict(result: Result, is_plan: bool) -> Json:
    verdict: Json = {"status": result.status, "stats": dict(result.stats), "notes": [*result.notes]}
    if result.limit:
        verdict["notes"].append(str(result.limit))
    if result.objective is not None:
        verdict["notes"].append(f"the objective is {result.objective}")
    frames = result.solutions[0]._frames() if result.solutions else []
    if is_plan and frames:
        verdict["notes"].append(f"the plan is {result.answer or 'to do nothing'}")
    return {"verdict": verdict, "frames": [*map(picture_json, frames[:_MOST_FRAMES])]}


def _explanation(found: Explanation) -> Json:
    text = found.text or ""
    if found.open:
        fixed, unsettled = len(found.fixed), len(found.open)
        text = (
            f"{fixed} of {fixed + unsettled} values are forced. One solution is shown,"
            " with the open places in yellow or in pencil."
        )
    conflict = [
        {"text": str(rule), "file": rule.file, "line": rule.line} for rule in found.conflict
    ]
    return {
        "explanation": {"text": text, "details": found.details, "conflict": conflict},
        "frames": [(veiled_json if found.open else picture_json)(found._steps[0].scene())],
    }
