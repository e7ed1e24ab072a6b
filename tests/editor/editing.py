"""What the editor's tests share."""

from functools import partial
from pathlib import Path

from conftest import ROOT

from pzlc.dsl.diagnostics import Source
from pzlc.dsl.limits import Limits
from pzlc.editor.document import Document
from pzlc.editor.formatting import formatted
from pzlc.formats.text import read_source

FILES = sorted([*ROOT.glob("models/**/*.pzl"), *ROOT.glob("examples/**/*.pzl")])
NOWHERE = Path("/no-such-folder/text.pzl")
_read = partial(read_source, limits=Limits())


def tidy(text, path=NOWHERE):
    return formatted(Source(str(path), text), path, _read, Limits())


def document(text, path=NOWHERE):
    return Document(Source(str(path), text), path, _read, Limits())


def cursor(text):
    """A document, and the place that `§` marks in it."""
    return document(text.replace("§", "")), text.index("§")
