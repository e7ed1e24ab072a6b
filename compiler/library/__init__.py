"""The built-ins of the language. Every module in this folder enters its own in the table."""

from importlib import import_module
from pathlib import Path

from pzlc.compiler.encodings import FAMILIES
from pzlc.compiler.ground.builtin import BUILTINS
from pzlc.dsl.signatures import Library

for _path in sorted(Path(__file__).parent.glob("[a-z]*.py")):
    import_module(f"{__name__}.{_path.stem}")

LIBRARY = Library(BUILTINS, {family: list(methods) for family, methods in FAMILIES.items()})
