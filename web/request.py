"""What a page asks of a worker, and the way to answer it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

from pzlc.dsl.diagnostics import InputError, PzlcError
from pzlc.dsl.limits import Limits
from pzlc.formats.links.contents import Written
from pzlc.puzzle import Puzzle
from pzlc.solvers.options import Options

Json = dict[str, Any]
_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True)
class Settings:
    """`example` finds a genre's example, and `writers` are the forms of `pzlc convert`."""

    limits: Limits
    options: Options
    example: Callable[[str], Path]
    writers: Mapping[str, Callable[[Puzzle, Path | None], Written]]


@dataclass(frozen=True, slots=True)
class Request:
    """A job may `send` several messages, and the page shows each as it comes."""

    body: Json
    settings: Settings
    send: Callable[[Json], None]

    def field(self, name: str, default: _Value) -> _Value:
        return field_of(self.body, name, default)

    @property
    def options(self) -> Options:
        """A page chooses encodings and nothing else: a solver's name may be a command."""
        methods: Json = self.field("methods", {})
        return replace(
            self.settings.options, methods={name: field_of(methods, name, "") for name in methods}
        )


def field_of(body: Json, name: str, default: _Value) -> _Value:
    """A value of the default's type."""
    value: _Value = body.get(name, default)
    if type(value) is not type(default):
        raise InputError(f"the page sent a `{name[:40]}` of the wrong kind")
    return value


def error_json(error: PzlcError) -> list[Json]:
    return [
        {
            "message": each.message,
            "hint": each.hint,
            **({"file": each.span.source.name, "at": each.span[1:]} if each.span else {}),
        }
        for each in (error, *error.others)
    ]
