"""A comparison's two plots. They need matplotlib, which is an optional extra."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from pzlc.dsl.diagnostics import InputError, missing_extra, printable
from pzlc.formats.output import write_whole

_BINS = 24


def check_plot(path: str | Path) -> str:
    """The format to write. Call it before a long run, to fail early."""
    form = Path(path).suffix.lower()[1:]
    if form not in ("svg", "png"):
        raise InputError(f"cannot write a plot as {path}", hint="name a .svg or a .png file")
    if find_spec("matplotlib") is None:
        raise missing_extra("plots need matplotlib", "plot")
    return form


@contextmanager
def _axes(path: str | Path, names: Iterable[str]) -> Iterator[Any]:
    """Axes on which to draw one labelled series for each name."""
    form = check_plot(path)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    # A variant's name is plain text, and the same figures give the same file.
    plain: Any = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "pzlc"}
    with rc_context(plain), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about glyphs that a font lacks, and empty axes
        figure = Figure(figsize=(7, 4.5), layout="constrained")
        axes = figure.add_subplot()
        yield axes
        axes.grid(alpha=0.3)
        axes.legend(axes.get_legend_handles_labels()[0], [printable(name) for name in names])
        content = io.BytesIO()
        figure.savefig(content, format=form, dpi=150, metadata={"Date": None})
    write_whole(path, content.getvalue())


def _logarithmic(axis: Any, values: Sequence[float]) -> None:
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    is_wide = max(values) > 1000 * min(values)
    axis.set_major_locator(LogLocator(subs=(1,) if is_wide else (1, 2, 5)))
    axis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axis.set_minor_formatter(NullFormatter())


def cactus(seconds: Mapping[str, Sequence[float]], path: str | Path) -> None:
    with _axes(path, seconds) as axes:
        for times in seconds.values():
            marker = "." if len(times) <= 200 else ""
            axes.plot(range(1, len(times) + 1), sorted(times), marker=marker, label="series")
        axes.set(xlabel="puzzles finished", ylabel="seconds a puzzle, at most", yscale="log")
        axes.xaxis.get_major_locator().set_params(integer=True)
        _logarithmic(axes.yaxis, [each for times in seconds.values() for each in times] or [1])


def histogram(ratios: Mapping[str, Sequence[float]], baseline: str, path: str | Path) -> None:
    every = [1.0, *[ratio for series in ratios.values() for ratio in series]]
    low, high = math.log(min(every) / 1.5), math.log(max(every) * 1.5)
    bins = [math.exp(low + (high - low) * step / _BINS) for step in range(_BINS + 1)]
    with _axes(path, ratios) as axes:
        for series in ratios.values():
            axes.hist(list(series), bins, alpha=0.6, label="series")
        axes.axvline(1, color="black", linewidth=1)
        axes.set(xlabel=f"times as fast as {printable(baseline)}", ylabel="puzzles", xscale="log")
        axes.yaxis.get_major_locator().set_params(integer=True)
        _logarithmic(axes.xaxis, every)
