"""`pzlc.compare`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from pzlc.collection import entries_of
from pzlc.experiments.comparison import Comparison
from pzlc.experiments.runs import run_all
from pzlc.experiments.variants import named
from pzlc.formats.output import protect_inputs
from pzlc.loading import Model, load_model
from pzlc.solvers.options import Options

__all__ = ["Comparison", "compare"]


def compare(
    model: Model | str | Path,
    file: str | Path,
    variants: Sequence[Options],
    *,
    unique: bool = False,
    output: str | Path | None = None,
    resume: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: bool = False,
) -> Comparison:
    """Solve each puzzle of a file under each variant; the first variant is the baseline.

    `output` names a CSV file that gets every run as it ends, and that `resume` continues.
    """
    model = model if isinstance(model, Model) else load_model(model)
    by_name = named(variants)
    if output is not None:
        protect_inputs(output, [file])
    can_count = progress and file != "-" and os.path.isfile(file)
    return run_all(
        model._read,
        entries_of(model, file),
        by_name,
        unique=unique,
        output=output,
        resume=resume,
        jobs=jobs,
        scheduler=scheduler,
        progress=progress,
        total=sum(1 for _ in entries_of(model, file)) if can_count else None,
    )
