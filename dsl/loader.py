"""Finds and parses a file's `use`s: a file beside it first, then a bundled model."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path

from pzlc.dsl.datafile import read_data_file
from pzlc.dsl.diagnostics import InputError, Source, Span, did_you_mean
from pzlc.dsl.limits import Limits
from pzlc.dsl.locations import package_folder
from pzlc.dsl.syntax import File, Use
from pzlc.dsl.treecache import cached_tree, cached_trees

Reader = Callable[[Path], Source]


_PRELUDE = "prelude"


@cache
def families() -> Mapping[str, str]:
    """The folder of each bundled model, in the order of the models' names."""
    folders = [each for each in os.scandir(package_folder("models")) if each.is_dir()]
    found = {
        name.removesuffix(".pzl"): folder.name
        for folder in folders
        for name in os.listdir(folder)
        if name.endswith(".pzl") and folder.name != _PRELUDE
    }
    return dict(sorted(found.items()))


def _read_bundled(folder: str, name: str) -> Source:
    path = package_folder("models") / folder / f"{name}.pzl"
    return Source(f"models/{folder}/{name}.pzl", path.read_text(encoding="utf-8"))


@cache
def bundled(name: str) -> Source:
    return _read_bundled(families()[name], name)


@cache
def genres() -> Mapping[str, tuple[str, ...]]:
    """Each bundled genre and its other names. Files without a `puzzle` line are shared parts."""
    found = {}
    for name in families():
        if heading := re.search(r"^puzzle +([^#\n]+)", bundled(name).text, re.MULTILINE):
            found[name] = tuple(heading[1].replace(",", " ").split()[1:])
    return found


def find_bundled(name: str) -> Source | None:
    name = name.lower()
    if re.fullmatch(r"[a-z0-9-]{1,80}", name) is None:
        return None
    if name in families():
        return bundled(name)
    return next((bundled(genre) for genre, others in genres().items() if name in others), None)


def no_such_model(name: str, span: Span | None = None, nearby: Sequence[str] = ()) -> InputError:
    known = [each for genre, others in genres().items() for each in (genre, *others)]
    hint = did_you_mean(name, [*nearby, *known]) or "`pzlc list` names the bundled models"
    return InputError(f"there is no model called `{name}`", span, hint)


@cache
def prelude() -> tuple[File, ...]:
    topics = sorted(path.stem for path in (package_folder("models") / _PRELUDE).glob("*.pzl"))
    sources = [_read_bundled(_PRELUDE, topic) for topic in topics]
    return cached_trees(_PRELUDE, sources, lambda source: parse_file(source, Limits()))


def _bundled_file(source: Source) -> File:
    return cached_tree(source, lambda: parse_file(source, Limits()))


def parse_file(source: Source, limits: Limits) -> File:
    if data_only := read_data_file(source):
        return data_only
    from pzlc.dsl.parser import parse

    return parse(source, limits)


def load_files(source: Source, path: Path | None, read: Reader, limits: Limits) -> list[File]:
    """The file and all that it uses, each once, and each after those that it uses."""
    files: dict[Path | str, File] = {}
    trail: dict[Path | str, str] = {}

    def visit(source: Source, path: Path | None, via: Span | None) -> None:
        key = path.resolve() if path else source.name
        if key in trail:
            names = [*list(trail.values())[list(trail).index(key) :], source.name]
            raise InputError(f"these files use each other: {' -> '.join(names)}", via)
        if key in files:
            return
        trail[key] = source.name
        limits.enforce("nesting", len(trail), via)
        file = parse_file(source, limits) if path else _bundled_file(source)
        for item in file.items:
            if isinstance(item, Use):
                visit(*_resolve(item, path, read), item.span)
        del trail[key]
        files[key] = file

    visit(source, path, None)
    return list(files.values())


def _resolve(use: Use, user: Path | None, read: Reader) -> tuple[Source, Path | None]:
    name = use.name.removesuffix(".pzl")
    builtin = find_bundled(name)
    if user is not None:
        beside = user.parent / f"{name}.pzl"
        # A puzzle saved under its genre's name means the genre, not itself.
        if _is_file(beside) and not (builtin and beside.resolve() == user.resolve()):
            return read(beside), beside
    if builtin is None:
        beside_it = (
            [path.stem for path in user.parent.glob("*.pzl") if path != user] if user else []
        )
        raise no_such_model(use.name, use.span, beside_it)
    return builtin, None


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False
