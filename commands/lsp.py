"""`pzlc lsp`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from pzlc.commands import SOLVED, flags
from pzlc.dsl.diagnostics import missing_extra

EXAMPLES = """\
  pzlc lsp    is the command for an editor to start; it talks on standard input and output"""

_LEFT_WITHOUT_SHUTDOWN = 1


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="changes nothing; some editors add it")
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    try:
        from pzlc.editor.server import serve
    except ImportError:
        raise missing_extra("the language server needs pygls", "lsp") from None
    return SOLVED if serve(flags.limits_of(args)) else _LEFT_WITHOUT_SHUTDOWN
