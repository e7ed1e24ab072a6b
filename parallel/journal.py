"""A file that gets each result as it comes, so that `--resume` can go on where a run stopped."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from pzlc.dsl.diagnostics import InputError

Record = TypeVar("Record")


class Journal:
    """A `header`, then records of `lines` lines each, every line starting with `opening`.

    With no path it keeps nothing.
    """

    def __init__(
        self,
        path: str | Path | None,
        resume: bool,
        *,
        header: bytes = b"",
        opening: bytes = b"",
        lines: int = 1,
    ) -> None:
        if resume and path is None:
            raise InputError("--resume needs the file to continue", hint="name it with -o FILE")
        self._path = None if path is None else Path(path)
        self._resume = resume
        self._header, self._opening, self._lines = header, opening, lines
        self._kept = 0

    def earlier(self, read: Callable[[Sequence[bytes]], Record], source: str) -> Iterator[Record]:
        """If resuming, the records that the file has. Take them all before writing.

        `read` raises `ValueError` for lines that do not come from `source`. It also sees the
        lines of a last record that was cut short, which is then dropped.
        """
        if not (self._resume and self._path and self._path.is_file()):
            return
        number = 1
        try:
            with self._path.open("rb") as file:
                if not self._header.startswith(header := file.read(len(self._header))):
                    raise ValueError
                number += header.count(b"\n")
                while lines := list(islice(file, self._lines)):
                    whole = [line for line in lines if line.endswith(b"\n")]
                    if not self._opening.startswith(lines[-1][: len(self._opening)]):
                        raise ValueError
                    if len(whole) < self._lines:
                        if whole:
                            read(whole)
                        return
                    yield read(whole)
                    self._kept, number = file.tell(), number + len(whole)
        except (ValueError, KeyError, TypeError):
            hint = "--resume continues the output of the same command"
            raise InputError(
                f"line {number} of {self._path} is not from {source}", hint=hint
            ) from None

    @contextmanager
    def writing(self) -> Iterator[Callable[[str], None]]:
        """Gives the way to add a record, after the earlier ones."""
        if self._path is None:
            yield lambda text: None
            return
        with self._path.open("ab" if self._kept else "wb") as file:

            def write(text: str) -> None:
                file.write(text.encode())
                file.flush()

            if self._kept:
                file.truncate(self._kept)
            else:
                file.write(self._header)
            yield write


class JsonLines(Journal):
    """A line for each result: an object whose first key is `id`."""

    def __init__(self, path: str | Path | None, resume: bool) -> None:
        super().__init__(path, resume, opening=b'{"id":')

    def objects(self, read: Callable[[Any], Record], source: str) -> Iterator[Record]:
        return self.earlier(lambda lines: read(json.loads(lines[0])), source)
