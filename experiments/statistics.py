"""How much faster one method is than another on the same puzzles, and how sure that is.

Times spread over orders of magnitude, so everything is done on the logarithms of their ratios.
"""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from statistics import fmean, quantiles, stdev
from typing import NamedTuple

_RESAMPLES = 2000
# A larger sample gets fewer resamples, so that the draws stay near this many.
_MOST_DRAWS = 20_000_000


class Speedup(NamedTuple):
    """A geometric mean of ratios, its 95% bootstrap interval, and a two-sided paired t-test.

    One pair gives only the mean, and ratios that are all equal give no test.
    """

    mean: float
    low: float | None = None
    high: float | None = None
    t: float | None = None
    p: float | None = None


def speedup(ratios: Sequence[float]) -> Speedup | None:
    if len(ratios) < 2:
        return Speedup(ratios[0]) if ratios else None
    logs = [math.log(ratio) for ratio in ratios]
    mean, spread = fmean(logs), stdev(logs)
    draw = random.Random(0).choices
    resamples = max(200, min(_RESAMPLES, _MOST_DRAWS // len(logs)))
    cuts = quantiles([fmean(draw(logs, k=len(logs))) for _ in range(resamples)], n=40)
    estimate = Speedup(math.exp(mean), math.exp(cuts[0]), math.exp(cuts[-1]))
    if not spread:
        return estimate
    t = mean / spread * math.sqrt(len(logs))
    return estimate._replace(t=t, p=two_sided_p(t, len(logs) - 1))


def two_sided_p(t: float, freedom: int) -> float:
    """Student's distribution, which for whole degrees of freedom is a finite series of cosines."""
    angle = math.atan(abs(t) / math.sqrt(freedom))
    cosine, is_odd = math.cos(angle), freedom % 2
    term, series = cosine if is_odd else 1.0, 0.0
    for power in range(is_odd, freedom - 1, 2):
        series += term
        term *= cosine * cosine * (power + 1) / (power + 2)
    within = math.sin(angle) * series
    return max(0.0, 1 - ((angle + within) * 2 / math.pi if is_odd else within))
