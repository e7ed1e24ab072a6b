"""The first stage: from a model's files to a program that can be run on any puzzle's data."""

from __future__ import annotations

from collections.abc import Sequence

from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.ground.program import Program
from pzlc.compiler.library import BUILTINS
from pzlc.dsl.checker import check
from pzlc.dsl.diagnostics import Span
from pzlc.dsl.limits import Limits
from pzlc.dsl.loader import prelude
from pzlc.dsl.recursion import deep_enough
from pzlc.dsl.signatures import Library
from pzlc.dsl.syntax import File

LIBRARY = Library(BUILTINS, FAMILIES)


def program_of(files: Sequence[File], limits: Limits) -> Program:
    with deep_enough(limits, Span(files[-1].source, 1)):
        return Program(files, check(files, prelude(), LIBRARY, limits))
