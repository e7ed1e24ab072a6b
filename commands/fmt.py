"""`pzlc fmt`."""

from __future__ import annotations

import codecs
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from functools import partial
from pathlib import Path

from pzlc.commands import SOLVED, flags, report
from pzlc.dsl.diagnostics import InputError, PzlcError, Source, printable
from pzlc.dsl.limits import Limits
from pzlc.editor.formatting import formatted
from pzlc.formats.output import write_whole
from pzlc.formats.text import clean_source, read_source

EXAMPLES = """\
  pzlc fmt my-genre.pzl my-puzzle.pzl
  pzlc fmt --check puzzles/"""

_WOULD_CHANGE = 1
# None of these adds or drops a byte-order mark, so a file keeps the one that it has.
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        metavar="FILE",
        nargs="+",
        help="a .pzl file, a folder of them, or - for standard input and output",
    )
    parser.add_argument(
        "--check",
        action="store_true",
        help="change nothing, and exit with 1 if a file would change",
    )
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    limits, status = flags.limits_of(args), SOLVED
    for name in (each for path in args.paths for each in _files(path)):
        try:
            status = max(status, _format(name, args.check, limits))
        except PzlcError as error:
            status = max(status, report(error))
    return status


def _files(name: str) -> list[str]:
    if name == "-" or not Path(name).is_dir():
        return [name]
    return sorted(str(path) for path in Path(name).rglob("*.pzl") if path.is_file())


def _format(name: str, only_check: bool, limits: Limits) -> int:
    # Grid text such as `- 1 - 2` would pass for code, and be spoilt.
    if name != "-" and Path(name).is_file() and not name.lower().endswith(".pzl"):
        raise InputError(
            f"`{name}` is not a .pzl file", hint="`pzlc convert` makes one of a puzzle"
        )
    source = read_source(name, limits)
    text = formatted(source, Path(name), partial(read_source, limits=limits), limits)
    if only_check:
        if text != source.text:
            print(f"{printable(source.name)}: would change")
            return _WOULD_CHANGE
    elif name == "-" or not Path(name).is_file():
        _print_whole(text)
    elif text != source.text:
        write_whole(name, _saved_alike(text, source, Path(name).read_bytes()))
        print(f"{printable(name)}: formatted")
    return SOLVED


def _print_whole(text: str) -> None:
    """As UTF-8, since the stream's own encoding may lack some of the characters."""
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
    else:
        sys.stdout.write(text)


def _saved_alike(text: str, source: Source, saved: bytes) -> bytes:
    """The text with the encoding, the byte-order mark and the line ends that its file had."""
    for encoding in _ENCODINGS:
        with suppress(UnicodeError):
            old = saved.decode(encoding)
            if clean_source(source.name, old) == source:
                mark = codecs.BOM_UTF8.decode()
                text = text.replace("\n", "\r\n") if "\r\n" in old else text
                return (mark * old.startswith(mark) + text).encode(encoding)
    message = f"`{source.name}` is in an encoding that pzlc cannot write back"
    raise InputError(message, hint="save it as UTF-8")
