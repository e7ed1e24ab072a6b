"""A race gives what one solver gives, and leaves nobody running."""

import multiprocessing
import os
import pickle
import shlex
import sys
import time
from contextlib import closing

import pytest

import pzlc
from pzlc.parallel.race import RIVALS, Race
from pzlc.parallel.workers import as_finished
from pzlc.results import Solution

ASLEEP = "external:" + shlex.join([sys.executable, "-c", "import time; time.sleep(60)"])
SHADING = "board 2 x 3\nfind black: cells -> bool\nconnected(black)\ncount(black) == 3\n"
MODELS = [
    SHADING,
    SHADING + "false",
    SHADING + "maximize: count(black[rows[1]])",
    "board 2 x 2\nfind area: regions\nfor r in area: count(r) == 2",
    "board 1 x 1\nfind n: 0..9 at steps\nfind by: [2, 3] between steps\n"
    "start: n == 0\nnext(n) == n + by\ngoal: n == 8",
]


def race_on(text, jobs=2, **settings):
    options = pzlc.Options(**settings)
    return Race(pzlc.loads(text)._instance(options), options, jobs, None, True)


def listed(solutions):
    return sorted(repr((dict(each), each.answer, each.objective)) for each in solutions)


@pytest.mark.parametrize("text", MODELS)
def test_a_rival_wins_with_the_same_solutions(text):
    race = race_on(text, solver=ASLEEP, timeout=30)
    found = [Solution(race.instance, states, None) for states in race.solutions()]
    assert listed(found) == listed(pzlc.loads(text).solutions())
    assert not multiprocessing.active_children()


@pytest.mark.parametrize(("solver", "methods"), RIVALS)
def test_every_rival_is_sound(solver, methods):
    assert pzlc.loads(SHADING).count(pzlc.Options(solver=solver, methods=methods)) == 10


def test_a_fault_in_the_users_options_is_reported():
    with pytest.raises(pzlc.InputError, match="dlx"):
        list(race_on(SHADING, jobs=1, solver="dlx").solutions())


def test_the_time_limit_ends_the_race():
    with pytest.raises(pzlc.LimitError, match="time limit"):
        list(race_on(SHADING, jobs=1, solver=ASLEEP, timeout=0.3).solutions())
    assert not multiprocessing.active_children()


def test_the_puzzle_reaches_a_process_that_is_not_forked():
    course = pickle.loads(pickle.dumps(race_on(SHADING)._course))
    assert len(course.run(pzlc.Options()).solutions) == 10


def sleep_or_die(seconds):
    return time.sleep(seconds) if seconds else os._exit(9)


def test_a_death_is_an_outcome_and_the_rest_are_ended():
    with closing(as_finished(sleep_or_die, [60, 0])) as outcomes:
        item, error = next(outcomes)
    assert item == 0 and "status 9" in str(error)
    assert not multiprocessing.active_children()


def test_run_with_jobs_gives_the_same_answer(cli):
    words = ["run", "examples/nurikabe.pzl", "--unique", "--format", "grid"]
    raced = cli(*words, "--jobs", "2")
    assert (raced.status, raced.out) == (0, cli(*words).out)
