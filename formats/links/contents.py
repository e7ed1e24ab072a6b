"""What the module of each kind of address is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from pzlc.compiler.board.data import Data
from pzlc.compiler.ground.program import Program
from pzlc.dsl.diagnostics import Source
from pzlc.dsl.limits import Limits


class Models(NamedTuple):
    """The model that the user named, if any, and a way to check a bundled model or `.pzl` text."""

    named: Program | None
    compile: Callable[[Source], Program]
    limits: Limits


class Contents(NamedTuple):
    """The puzzle in an address. Without `data`, the model's own text holds it.

    `omissions` are sentences about what the address has and the puzzle has not.
    """

    program: Program
    data: Data | None = None
    title: str | None = None
    omissions: tuple[str, ...] = ()


class Written(NamedTuple):
    """A puzzle in some form, and sentences about what that form leaves out."""

    text: str
    omissions: tuple[str, ...] = ()
