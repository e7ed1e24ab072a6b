"""The built-ins of the language. Every module in this folder enters its own in the table."""

from importlib import import_module
from pathlib import Path

from pzlc.compiler.ground.builtin import BUILTINS

__all__ = ["BUILTINS"]

for _path in sorted(Path(__file__).parent.glob("[a-z]*.py")):
    import_module(f"{__name__}.{_path.stem}")
