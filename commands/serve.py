"""`pzlc serve`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec

from pzlc.commands import SOLVED, flags
from pzlc.dsl.diagnostics import InputError, missing_extra

EXAMPLES = """\
  pzlc serve
  pzlc serve --port 8000 --no-browser"""

_LAST_PORT = 65535


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=flags.whole, metavar="N", help="default: 8517, or if that is taken any other"
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument(
        "--timeout", type=flags.seconds, default=30, metavar="SECONDS", help="for each job (30)"
    )
    flags.add_limits(parser)


def run(args: Namespace) -> int:
    if not all(map(find_spec, ("starlette", "uvicorn"))):
        raise missing_extra("the playground needs Starlette and uvicorn", "web")
    if (args.port or 0) > _LAST_PORT:
        raise InputError(f"there is no port {args.port}", hint=f"the last is {_LAST_PORT}")
    from pzlc.commands.convert import _TARGETS
    from pzlc.commands.example import example
    from pzlc.web.request import Settings
    from pzlc.web.server import serve

    options = flags.options_of(args)
    settings = Settings(flags.limits_of(args), options, example, _TARGETS)
    serve(settings, args.port, opens_browser=not args.no_browser)
    return SOLVED
