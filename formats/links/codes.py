"""The ways in which an address packs a list of tokens. Each reads and writes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from pzlc.formats.links.body import Body
from pzlc.formats.links.spelling import BASE36, BLANK, Refusal, Spelling


class Code:
    """A list is read piece by piece, and each piece stands for some tokens."""

    def read(self, body: Body, count: int, may_stop: bool = False) -> list[str]:
        """`may_stop`: the blanks at the end of the address may be left out."""
        tokens: list[str] = []
        while len(tokens) < count and not body.is_blank:
            if may_stop and body.position == len(body.text):
                break
            tokens += self._next(body)
        return tokens[:count] + [BLANK] * (count - len(tokens))

    def _next(self, body: Body) -> Sequence[str]:
        raise NotImplementedError

    def holds(self, token: str) -> bool:
        raise NotImplementedError

    def write(self, tokens: Sequence[str]) -> str:
        """The text for tokens that it `holds`."""
        raise NotImplementedError


def _run(count: int, letters: str) -> str:
    """A run of blanks, where the first letter is one blank and the last the most."""
    full, rest = divmod(count, len(letters))
    return letters[-1] * full + (letters[rest - 1] if rest else "")


@dataclass(eq=False, repr=False)
class Spelled(Code):
    """Tokens spelled one by one, with `blanks` for their runs; `between` parts two numbers."""

    spellings: Sequence[Spelling]
    blanks: str = ""
    between: str = ""

    def _next(self, body: Body) -> Sequence[str]:
        if found := self._spelled(body.text, body.position):
            token, end = found
            if isinstance(token, Refusal):
                raise body.fault(token.reason)
            body.position = end
            return [token]
        letter = body.text[body.position : body.position + 1]
        if not letter or letter not in self.blanks + self.between:
            raise body.unreadable()
        body.position += 1
        return [BLANK] * (self.blanks.find(letter) + 1)

    def _spelled(self, text: str, start: int) -> tuple[str | Refusal, int] | None:
        for spelling in self.spellings:
            if (match := spelling.piece.match(text, start)) and (token := spelling.read(match)):
                return token, match.end()
        return None

    def _piece(self, token: str) -> str | None:
        pieces = (spelling.write(token) for spelling in self.spellings)
        return next((p for p in pieces if p and self._spelled(p, 0) == (token, len(p))), None)

    def holds(self, token: str) -> bool:
        return bool((token == BLANK and self.blanks) or self._piece(token))

    def write(self, tokens: Sequence[str]) -> str:
        pieces = {token: self._piece(token) or "" for token in set(tokens)}
        return "".join(
            _run(len(list(run)), self.blanks)
            if blank
            else self.between.join(pieces[token] for token in run)
            for blank, run in groupby(tokens, lambda token: bool(token == BLANK and self.blanks))
        )


@dataclass(eq=False, repr=False)
class Trailing(Code):
    """Each character of `marks` stands for a token and so many blanks after it.

    With `overruns`, the last token is written with its most blanks, even past the board's end.
    """

    marks: Mapping[str, tuple[str, int]]
    blanks: str
    overruns: bool = True

    def _next(self, body: Body) -> Sequence[str]:
        letter = body.text[body.position : body.position + 1]
        if not letter or (letter not in self.marks and letter not in self.blanks):
            raise body.unreadable()
        body.position += 1
        token, after = self.marks.get(letter) or (BLANK, self.blanks.index(letter))
        return [token] + [BLANK] * after

    def holds(self, token: str) -> bool:
        return token == BLANK or (token, 0) in self.marks.values()

    def write(self, tokens: Sequence[str]) -> str:
        letter_of = {mark: letter for letter, mark in self.marks.items()}
        found = [index for index, token in enumerate(tokens) if token != BLANK]
        pieces = [_run(found[0] if found else len(tokens), self.blanks)]
        for index, following in zip(found, [*found[1:], len(tokens)]):
            most = max(after for token, after in letter_of if token == tokens[index])
            gap = following - index - 1
            taken = most if self.overruns and following == len(tokens) else min(gap, most)
            pieces += letter_of[tokens[index], taken], _run(max(0, gap - taken), self.blanks)
        return "".join(pieces)


@dataclass(eq=False, repr=False)
class Gaps(Code):
    """A character of a token's alphabet stands for so many blanks, and then that token.

    `skip` is a character for `skipped` blanks alone. Blanks at the end lead to a token past the
    board: `closing` says if that is written `always`, `never`, or just where `needed`. With
    `repeats`, a number after a character says how often it stands.
    """

    alphabets: Mapping[str, str]
    skip: str
    skipped: int
    closing: Literal["always", "never", "needed"] = "needed"
    repeats: bool = False

    def read(self, body: Body, count: int, may_stop: bool = False) -> list[str]:
        closed = count + (self.closing == "always")
        # pzprjs gives one character even to a list of no places.
        tokens = super().read(body, max(1, closed), may_stop or self.closing == "never")
        return tokens[:count]

    def _next(self, body: Body) -> Sequence[str]:
        letter = body.text[body.position : body.position + 1]
        gaps = [(own.index(letter), t) for t, own in self.alphabets.items() if letter in own]
        if not letter or not (gaps or letter == self.skip):
            raise body.unreadable()
        body.position += 1
        tokens = [BLANK] * gaps[0][0] + [gaps[0][1]] if gaps else [BLANK] * self.skipped
        return tokens * int((self.repeats and body.accept("[0-9]{1,4}")) or 1)

    def holds(self, token: str) -> bool:
        return token == BLANK or token in self.alphabets

    def write(self, tokens: Sequence[str]) -> str:
        pieces, gap = [], 0
        for token in tokens:
            if token != BLANK:
                pieces.append(self._piece(gap, token))
            gap = gap + 1 if token == BLANK else 0
        if self.closing == "needed" and gap and not gap % self.skipped:
            pieces.append(self.skip * (gap // self.skipped))
        elif self.closing == "always" or (self.closing == "needed" and (gap or not tokens)):
            pieces.append(self._piece(gap, next(iter(self.alphabets))))
        return "".join(pieces)

    def _piece(self, gap: int, token: str) -> str:
        letters, skips = self.alphabets[token], 0
        while gap >= len(letters):
            gap, skips = gap - self.skipped, skips + 1
        return self.skip * skips + letters[gap]


@dataclass(eq=False, repr=False)
class Packed(Code):
    """Several tokens a character, as the digits of a number whose base is the count of `marks`."""

    marks: Sequence[str]
    per_character: int

    def _weights(self) -> list[int]:
        return [len(self.marks) ** power for power in reversed(range(self.per_character))]

    def _next(self, body: Body) -> Sequence[str]:
        base = len(self.marks)
        number = int(body.take(f"[{BASE36[: base**self.per_character]}]"), 36)
        return [self.marks[number // weight % base] for weight in self._weights()]

    def holds(self, token: str) -> bool:
        return token in self.marks

    def write(self, tokens: Sequence[str]) -> str:
        step, weights = self.per_character, self._weights()
        return "".join(
            BASE36[sum(self.marks.index(t) * w for t, w in zip(tokens[i : i + step], weights))]
            for i in range(0, len(tokens), step)
        )


class Slashed(Code):
    """Decimal numbers with `/` between them. A blank is nothing, and `.` joins a list's items."""

    def read(self, body: Body, count: int, may_stop: bool = False) -> list[str]:
        tokens = []
        for index in range(count):
            body.take("/" if index else "")
            tokens.append(body.take(r"([0-9]+(\.[0-9]+)*)?").replace(".", " ") or BLANK)
        return tokens

    def holds(self, token: str) -> bool:
        return token == BLANK or token.replace(" ", "").isdecimal()

    def write(self, tokens: Sequence[str]) -> str:
        return "/".join(token.replace(BLANK, "").replace(" ", ".") for token in tokens)


BITS = Packed((BLANK, "x"), 5)
