"""Bytes to clean text: the one place where files are opened and decoded.

A byte-order mark, or the zero bytes of unmarked UTF-16, names the encoding. Anything else is
UTF-8, and a byte that is not valid there is read as Windows-1252. Clues and keywords are ASCII,
which all the legacy code pages share, so a wrong guess can only misspell a title or a name.
"""

from __future__ import annotations

import codecs
import io
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import cast

from pzlc.dsl.diagnostics import InputError, Source, Span
from pzlc.dsl.limits import Limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_AS_TEXT, _AS_CSV = "save the puzzle as plain text", "save the sheet as CSV"
_UNPACK, _TYPE = "unpack it first", "type the puzzle as grid text, or give its link"
# How a file starts, what it is, and what to try. The first that matches names it.
_SIGNATURES = (
    (rb"PK\x03\x04.*(xl/|opendocument\.spreadsheet)", "a workbook", _AS_CSV),
    (rb"PK\x03\x04.*(word/|opendocument\.text)", "a word processor's document", _AS_TEXT),
    (rb"PK(\x03\x04|\x05\x06)", "a zip archive or a workbook", "unpack it, or save it as CSV"),
    (rb"\xd0\xcf\x11\xe0", "an Office document or workbook", "save it as CSV or plain text"),
    (rb"\x1f\x8b", "a gzip archive", _UNPACK),
    (rb"BZh[1-9]1AY", "a bzip2 archive", _UNPACK),
    (rb"\xfd7zXZ", "an xz archive", _UNPACK),
    (rb"\(\xb5/\xfd", "a zstd archive", _UNPACK),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb".{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"\x89PNG", "a PNG picture", _TYPE),
    (rb"\xff\xd8\xff", "a JPEG picture", _TYPE),
    (rb"GIF8[79]a", "a GIF picture", _TYPE),
    (rb"RIFF.{4}WEBP", "a WebP picture", _TYPE),
    (rb"BM.{4}\0{4}", "a BMP picture", _TYPE),
    (rb"II\*\0|MM\0\*", "a TIFF picture", _TYPE),
    (rb"\0{3}.ftyp(hei|mif|avif)", "a HEIC or AVIF picture", _TYPE),
    (rb"%PDF-", "a PDF document", _TYPE),
    (rb"\{\\rtf", "a rich-text (RTF) document", _AS_TEXT),
    (rb"..ACROSS&DOWN", "an Across Lite crossword", None),
    (rb"SQLite format 3\0", "an SQLite database", _AS_CSV),
    (rb"PAR1[\0-\x08\x15]", "a Parquet table", _AS_CSV),
    (rb"\x93NUMPY", "a NumPy array", _AS_CSV),
    (rb"\x80[\x02-\x05]", "a Python pickle", _AS_CSV),
)
_NOT_TEXT = re.compile(rb"[^\t-\r -\x7e]|\A(%PDF|\{|BZh|GIF8|..ACROSS)")
_SPACES = "\x0b\x0c\xa0\u2007\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_INVISIBLE = "\x1a\u200b\u200e\u200f\u2060\ufeff"
_PLAIN = {**dict.fromkeys(map(ord, _SPACES), " "), **dict.fromkeys(map(ord, _INVISIBLE))}
_UNUSUAL = re.compile(f"[{_SPACES}{_INVISIBLE}]")
_LEGACY = "pzlc-windows-1252"
_LAST_EXCERPTED_LINE = 100_000


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_LEGACY, _as_windows_1252)


def clean_source(name: str, text: str) -> Source:
    """Text with `\\n` line ends and ordinary spaces, each line keeping its number."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return Source(name, _plain(text))


def read_source(path: str | Path, limits: Limits) -> Source:
    """The clean text of a file, or of standard input for `-`."""
    return join_lines(source_name(path), read_lines(path, limits), limits)


def source_name(path: str | Path) -> str:
    return "<stdin>" if str(path) == "-" else str(path)


def join_lines(name: str, lines: Iterable[str], limits: Limits) -> Source:
    """Lines as one text, refused as soon as it is too long."""
    text = io.StringIO()
    size = 0
    for line in lines:
        size += text.write(line)
        if size > limits.bytes:
            limits.enforce("bytes", size, advice=f"shorten {name}")
    return Source(name, text.getvalue())


def read_lines(path: str | Path, limits: Limits) -> Iterator[str]:
    """A file's clean lines with their ends, in memory one at a time."""
    name = source_name(path)
    try:
        if str(path) != "-":
            with open(path, "rb") as file:
                yield from decoded_lines(name, file, limits)
        elif sys.stdin is None:
            raise InputError("standard input is closed")
        elif hasattr(getattr(sys.stdin, "buffer", None), "peek"):
            yield from decoded_lines(name, cast(io.BufferedReader, sys.stdin.buffer), limits)
        else:  # a notebook's or a test's stand-in, already decoded
            yield from io.StringIO(clean_source(name, sys.stdin.read()).text)
    except FileNotFoundError:
        raise InputError(f"there is no file `{name}`") from None
    except IsADirectoryError:
        raise InputError(f"`{name}` is a folder, not a file") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read `{name[:200]}`: {reason}") from None


def line_span(name: str, number: int, line: str, column: int = 1, length: int = 1) -> Span:
    """A place on one line of a streamed file, whose other lines are no longer at hand."""
    text = "\n" * (number - 1) + line if number <= _LAST_EXCERPTED_LINE else ""
    return Span(Source(name, text), number, column, length)


def decoded_lines(name: str, file: io.BufferedReader, limits: Limits) -> Iterator[str]:
    head = file.peek(512)[:512]
    if _NOT_TEXT.search(head):
        _refuse_by_signature(name, head)
    encoding = _encoding(head)
    text = io.TextIOWrapper(file, encoding, _LEGACY if encoding == "utf-8" else "replace")
    try:
        while line := text.readline(min(limits.bytes + 1, sys.maxsize)):
            if len(line) > limits.bytes:
                limits.enforce("bytes", len(line), advice=f"shorten {name}")
            if "\0" in line:
                raise InputError(f"`{name}` is a binary file, not text: it holds a zero byte")
            yield _plain(line)
    finally:
        if not file.closed:
            text.detach()  # or it would close standard input


def _refuse_by_signature(name: str, head: bytes) -> None:
    for signature, kind, hint in _SIGNATURES:
        if re.match(signature, head, re.DOTALL):
            raise InputError(f"`{name}` is {kind}, not text", hint=hint)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) * 4 > len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _plain(text: str) -> str:
    return text.translate(_PLAIN) if _UNUSUAL.search(text) else text
