"""`pzlc list`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from typing import Any

from pzlc.commands import SOLVED, flags
from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.loader import bundled, genres
from pzlc.solvers.backends import SOLVERS

EXAMPLES = """\
  pzlc list
  pzlc list --format json"""


def configure(parser: ArgumentParser) -> None:
    flags.add_format(parser)


def summary(genre: str) -> str:
    """A model's first line is `# Title: what to do.`"""
    return bundled(genre).text.split("\n", 1)[0].partition(": ")[2]


def run(args: Namespace) -> int:
    models: list[dict[str, Any]] = [
        {"name": name, "aliases": list(others), "description": summary(name)}
        for name, others in genres().items()
    ]
    encodings = {family: list(methods) for family, methods in FAMILIES.items()}
    if args.format == "json":
        print(json.dumps({"models": models, "encodings": encodings, "solvers": dict(SOLVERS)}))
        return SOLVED
    print("models")
    for model in models:
        others = f" (also {', '.join(model['aliases'])})" if model["aliases"] else ""
        print(f"  {model['name']:<16} {model['description']}{others}")
    print("\nencodings")
    for family, methods in encodings.items():
        print(f"  --{family:<15}{', '.join(methods)}")
    print("\nsolvers")
    for name, description in SOLVERS.items():
        print(f"  {name:<16} {description}")
    return SOLVED
