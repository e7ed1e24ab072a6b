"""A DRAT proof (Wetzler, Heule and Hunt) that a puzzle has one solution, or none.

The formula is the complete one with a last clause that rules out the answer, so it has no model
exactly if there is no other solution. With an objective, it also says that a solution is at least
as good as the answer, so the one proof shows that this is the best, and alone in that.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Literal

from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.ground.instance import Instance
from pzlc.compiler.ground.objective import objective_value
from pzlc.dsl.diagnostics import InputError, InternalError
from pzlc.dsl.limits import Deadline
from pzlc.formats.answers import answer_text, plain_value, states_of
from pzlc.formats.cnf import Cnf, Legend
from pzlc.formats.compiled import compile_instance, decode_model
from pzlc.formats.output import write_whole
from pzlc.solvers.engine import States
from pzlc.solvers.options import Options
from pzlc.solvers.pysat_backend import Incremental
from pzlc.solvers.selection import open_engine

FILES = ("answer.txt", "unique.cnf", "unique.drat")
_PORTION = 200_000


@dataclass(frozen=True, slots=True)
class Proof:
    """`drat` refutes `cnf`. With the status `multiple` there is neither.

    For a plan, the status is about the plans of exactly `steps` steps.
    """

    status: Literal["unique", "unsolvable", "multiple"]
    answer: str | None = None
    cnf: Cnf | None = None
    drat: str | None = field(default=None, repr=False)
    steps: int | None = None
    notes: tuple[str, ...] = ()

    def save(self, folder: str | Path) -> None:
        """Write `answer.txt` (empty if there is no solution), `unique.cnf` and `unique.drat`."""
        if self.cnf is None or self.drat is None:
            raise InputError("this puzzle has several solutions, so there is no proof to save")
        texts = ("" if self.answer is None else f"{self.answer}\n", self.cnf.dimacs(), self.drat)
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
            # Were we stopped half way, an older proof must not vouch for a newer answer.
            Path(folder, FILES[-1]).unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"cannot write in {folder}: {error.strerror}") from None
        for name, text in zip(FILES, texts):
            write_whole(Path(folder, name), text)


def prove(instance: Instance, options: Options, steps: int | None = None) -> Proof:
    if steps is not None:
        return _from_formula(instance, options, steps)[0]
    # The usual search is the quickest to find a second solution, and a witness to the formula.
    with closing(open_engine(instance, options)) as engine:
        found = list(islice(engine.solutions(), 2))
    if instance.model.has_steps and not found:
        hint = "--steps N proves that none has exactly N steps"
        raise InputError("there is no plan, but a formula holds plans of one length", hint=hint)
    steps = len(found[0]) - 1 if instance.model.has_steps else None
    answer = answer_text(instance, found[0]) if found else None
    if len(found) > 1:
        return Proof("multiple", answer, steps=steps)
    best = objective_value(instance, found[0][0]) if found else 0
    proof, ruled_out = _from_formula(instance, options, steps, best)
    if proof.status == "multiple" or _values(instance, ruled_out) != _values(instance, *found):
        hint = "this is a bug in pzlc, not in your puzzle; please report it"
        raise InternalError("the complete formula and the search disagree", hint=hint)
    return replace(proof, answer=answer)


def _values(instance: Instance, states: States = ()) -> list[object]:
    """What makes a solution the one it is. Its text will not do, as that may show a helper."""
    answers = instance.model.answers if states else ()
    return [plain_value(each, state) for each in answers for state in states_of(each, states)]


def _from_formula(
    instance: Instance, options: Options, steps: int | None, best: int | None = None
) -> tuple[Proof, States]:
    """The proof, and the solution that its formula rules out."""
    cnf, notes = _complete(instance, options, steps, best)
    with closing(_loaded(cnf, options, instance.deadline, with_proof=False)) as solver:
        model = solver.solve((), instance.deadline)
    answer = None
    states: States = ()
    if model is not None:
        legend = Legend(cnf._origin, cnf.names, cnf.facts, {})
        states = decode_model(instance, legend, model)
        answer = answer_text(instance, states)
        cnf = _without(cnf, model, {each.name for each in instance.model.answers})
    # A fresh solver, as what the first has learnt is in no proof.
    with closing(_loaded(cnf, options, instance.deadline, with_proof=True)) as solver:
        if solver.solve((), instance.deadline) is not None:
            return Proof("multiple", answer, steps=steps), states
        drat = "\n".join([*solver.proof(), ""])
    if len(cnf.clauses[-1]) == 1 and [-cnf.clauses[-1][0]] in cnf.clauses[-2:-1]:
        notes += ("compiling alone settled this puzzle, so the proof has next to nothing to show",)
    return Proof(
        "unsolvable" if model is None else "unique", answer, cnf, drat, steps, notes
    ), states


def _complete(
    instance: Instance, options: Options, steps: int | None, best: int | None
) -> tuple[Cnf, tuple[str, ...]]:
    """The formula as `pzlc compile` gives it, or failing that with no rule left lazy."""
    try:
        return compile_instance(instance, options, steps, best)[0], ()
    except InputError:
        named = {family: name for family, name in options.methods.items() if name != "lazy"}
        methods = {family: "auto" for family in FAMILIES if "lazy" in FAMILIES[family]} | named
        cnf = compile_instance(instance, replace(options, methods=methods), steps, best)[0]
    return cnf, ("a lazy rule has no formula, so the proof uses a complete encoding of it",)


def _loaded(cnf: Cnf, options: Options, deadline: Deadline, with_proof: bool) -> Incremental:
    solver = Incremental("Cadical195", options.seed, with_proof)
    for start in range(0, len(cnf.clauses), _PORTION):
        deadline.check()
        solver.add(cnf.clauses[start : start + _PORTION])
    return solver


def _without(cnf: Cnf, model: Sequence[int], answers: set[str]) -> Cnf:
    """The formula, and a clause that some `find` unknown differs from this model's."""
    positive = {literal for literal in model if literal > 0}
    variables = {
        abs(literal)
        for name, literal in cnf.names.items()
        if re.split(r"[\[@=]", name, maxsplit=1)[0] in answers
    }
    differs = [-each if each in positive else each for each in sorted(variables)]
    if differs:
        return replace(cnf, clauses=[*cnf.clauses, differs])
    # Not every checker reads an empty clause, so a new variable stands for the whole answer.
    whole = cnf.variables + 1
    return replace(cnf, variables=whole, clauses=[*cnf.clauses, [whole], [-whole]])
