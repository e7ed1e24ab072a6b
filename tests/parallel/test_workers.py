"""Work in several processes."""

import os

from pzlc.parallel.jobs import run_jobs


def square_or_die(number):
    return os._exit(9) if number % 10 == 3 else number * number


def test_a_dead_worker_costs_one_result():
    found = run_jobs(square_or_die, range(25), jobs=2, on_death=lambda item, cause: "lost")
    assert list(found) == ["lost" if n % 10 == 3 else n * n for n in range(25)]


def test_jobs_read_only_a_little_ahead():
    items = iter(range(10**6))
    outcomes = run_jobs(abs, items, jobs=2, on_death=None)
    assert next(outcomes) == 0
    outcomes.close()
    assert next(items) < 3000
