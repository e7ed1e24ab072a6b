"""Imported by the process that workers are forked from, so that a new worker is quick at once."""

from pzlc.dsl.limits import Limits
from pzlc.web import jobs, rules

__all__ = ["jobs"]

_SAMPLE = "board 2 x 2\nfind black: cells -> bool\nconnected(black)\n"

rules.coloured(_SAMPLE)
rules.model_of(_SAMPLE, Limits()).puzzle().solve(unique=True)
