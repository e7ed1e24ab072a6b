"""Solutions as a compiled formula gives them: sets of facts such as `digit[r1c2]=7`."""

import re

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import pzlc
from oracle.library.places import links
from oracle.values import DIAGONALS, LETTERS, Cell, Division, Link, plain


def _spelling(value):
    if isinstance(value, Cell):
        return f"r{value.row}c{value.column}"
    if isinstance(value, Link):
        return "-".join(map(_spelling, value))
    if value in DIAGONALS:
        return f"({value.row},{value.column})"
    return LETTERS.get(value, str(value))


def facts(model, solution, spellings):
    """What a compiled file calls the things that hold in a solution."""
    for name in model.answers:
        timed = model.unknowns[name].timing
        for step, table in enumerate(solution[name] if timed else [solution[name]]):
            if isinstance(table, Division):
                table = {each: table.at(each.first)[each.second] for each in links(model.board)}
            for place, value in table.items() if isinstance(table, dict) else [(None, table)]:
                head = f"{name}@{step}" if timed else name
                head += "" if place is None else f"[{spellings(name, place)}]"
                if value is not False:
                    yield head if value is True else f"{head}={_spelling(value)}"


def spellings_of(text, model):
    """A place's name may depend on how its list was made, so it is read from pzlc's JSON."""
    if all(isinstance(place, Cell | None) for each in model.domains.values() for place in each):
        return lambda name, place: _spelling(place)
    declarations = [line for line in text.split("\n") if re.match("board|find", line)]
    free = re.sub(r" (at|between) steps", "", "\n".join(declarations))
    (solution,) = pzlc.loads(free).solve().solutions
    names = {
        (name, plain(place)): spelling
        for name, table in solution.to_json().items()
        if isinstance(table, dict)
        for place, spelling in zip(solution[name], table)
    }
    return lambda name, place: names.get((name, plain(place))) or _spelling(place)


def models_of(cnf, answers):
    """Each model of a formula, or each best one, as the facts about the answer that hold in it."""

    def is_answer(fact):
        return re.match(r"[\w-]+", fact)[0] in answers

    names = {fact: literal for fact, literal in cnf.names.items() if is_answer(fact)}
    always = set(filter(is_answer, cnf.facts))
    formula, least = WCNF(), None
    formula.extend([*map(list, cnf.clauses), *([n, -n] for n in range(1, cnf.variables + 1))])
    for weight, literal in getattr(cnf, "soft", None) or ():
        formula.append([literal], weight)
    with RC2(formula, solver="minisat22") as solver:
        while (model := solver.compute()) is not None and least in (None, solver.cost):
            least, true = solver.cost, set(model)
            yield frozenset(always | {fact for fact in names if names[fact] in true})
            if not names:
                return
            solver.add_clause([-each if each in true else each for each in names.values()])
