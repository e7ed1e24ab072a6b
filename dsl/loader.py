"""Finds and parses a file's `use`s: a file beside it first, then a bundled model."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from itertools import chain, takewhile
from pathlib import Path
from typing import NamedTuple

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


class _Listing(NamedTuple):
    """The names on a bundled model's `puzzle` line, and those in its `link` blocks."""

    names: Sequence[str]
    links: Sequence[str]


def _listing(name: str) -> _Listing:
    text = bundled(name).text
    heading = re.search(r"^puzzle +([^#\n]+)", text, re.MULTILINE)
    titles = " ".join(re.findall(r'^link +("[^:\n]+):', text, re.MULTILINE))
    links = dict.fromkeys(re.findall(r'"([^"]+)"', titles))
    return _Listing(heading[1].replace(",", " ").split() if heading else [], list(links))


def index_text() -> str:
    """What `models/index.txt` should hold: a line `model; its names; its links` for each."""
    lines = ((name, *map(" ".join, _listing(name))) for name in families())
    return "".join("; ".join(line).rstrip() + "\n" for line in lines)


@cache
def _index() -> Mapping[str, _Listing]:
    """Spares reading every model to find one. A model that the file lacks is read after all."""
    path, kept = package_folder("models") / "index.txt", {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.is_file() else ():
        name, names, links = (*line.split(";"), "", "")[:3]
        kept[name] = _Listing(names.split(), links.split())
    return {name: kept.get(name) or _listing(name) for name in families()}


@cache
def genres() -> Mapping[str, tuple[str, ...]]:
    """Each bundled genre and its other names. Files without a `puzzle` line are shared parts.

    A site's id is such a name, unless another model has it already.
    """
    found = {name: list(listing.names[1:]) for name, listing in _index().items() if listing.names}
    taken = {*families(), *chain.from_iterable(found.values())}
    for name, others in found.items():
        for alias in (link.rpartition("/")[2] for link in _index()[name].links):
            if alias not in taken:
                taken.add(alias)
                others.append(alias)
    return {name: tuple(others) for name, others in found.items()}


class Summary(NamedTuple):
    """A bundled genre. Its opening comment is `Title: description`, and goes on with the rules."""

    name: str
    aliases: tuple[str, ...]
    description: str
    title: str
    family: str
    rules: str


def summary(name: str) -> Summary:
    lines = takewhile(lambda line: line.startswith("#"), bundled(name).text.split("\n"))
    first, *rest = [line[1:].strip() for line in lines]
    title, _, description = first.partition(": ")
    rules = " ".join([description, *rest])
    return Summary(name, genres()[name], description, title, families()[name], rules)


def link_names() -> list[str]:
    return list(dict.fromkeys(link for listing in _index().values() for link in listing.links))


def claimants(link: str) -> list[str]:
    """The bundled models with a `link` block of this name, from the one that it is a name of."""
    found = [name for name, listing in _index().items() if link in listing.links]
    return sorted(found, key=lambda name: link.rpartition("/")[2] not in _index()[name].names)


def find_bundled(name: str) -> Source | None:
    name = name.lower()
    if re.fullmatch(r"[a-z0-9-]{1,80}", name) is None:
        return None
    if name in families():
        return bundled(name)
    return next((bundled(genre) for genre, others in genres().items() if name in others), None)


def is_hidden_by_file(name: str) -> bool:
    """Whether a bare name means the user's own model NAME.pzl, as it did before we bundled one."""
    path = Path(f"{name}.pzl")
    if not _is_file(path):
        return False
    reserved = (package_folder("models") / "reserved.txt").read_text(encoding="utf-8")
    if name.lower() in reserved.partition("\n")[2].split():
        return False
    # A puzzle saved under its genre's name is no model.
    used = re.findall(rb"^use +([\w-]+)", path.read_bytes(), re.MULTILINE)
    return find_bundled(name) not in [find_bundled(each.decode()) for each in used]


def bundled_name(source: Source) -> str | None:
    """The name of the bundled model that this text is, wherever it was read from."""
    name = Path(source.name).stem
    return name if name in families() and bundled(name).text == source.text else None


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
                visit(*resolve_use(item, path, read), item.span)
        del trail[key]
        files[key] = file

    visit(source, path, None)
    return list(files.values())


def resolve_use(use: Use, user: Path | None, read: Reader) -> tuple[Source, Path | None]:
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
