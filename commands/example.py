"""`pzlc example`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from pzlc.commands import SOLVED
from pzlc.dsl.diagnostics import InputError, did_you_mean
from pzlc.dsl.loader import find_bundled, genres
from pzlc.dsl.locations import package_folder

EXAMPLES = """\
  pzlc example yajilin > my.pzl
  pzlc example                     list them all"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="GENRE", nargs="?", help="a genre, or an example's name")


def run(args: Namespace) -> int:
    if args.model is None:
        print("\n".join(examples()))
    else:
        print(example(args.model).read_text(encoding="utf-8"), end="")
    return SOLVED


def examples() -> dict[str, Path]:
    """Each example by its name. Of two with one name, the one in the top folder has it."""
    paths = sorted(package_folder("examples").rglob("*.pzl"), key=lambda path: -len(path.parts))
    return dict(sorted({path.stem: path for path in paths}.items()))


def example(name: str) -> Path:
    """An example by its own name, or by any name of its genre."""
    known = examples()
    wanted = "-".join(name.lower().removesuffix(".pzl").split())
    if wanted not in known and (model := find_bundled(wanted)):
        wanted = Path(model.name).stem
    if wanted in known:
        return known[wanted]
    # A genre with many examples has a folder of them, and the shortest stands for it.
    if several := [path for path in known.values() if path.parent.name == wanted]:
        return min(several, key=lambda path: (path.stat().st_size, path.name))
    aliases = [alias for others in genres().values() for alias in others]
    hint = did_you_mean(wanted, [*known, *aliases]) or "`pzlc example` lists them"
    raise InputError(f"there is no example called `{name}`", hint=hint)
