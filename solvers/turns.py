"""Lets searches take turns, where nobody can tell which will end first."""

from __future__ import annotations

from pzlc.dsl.limits import Deadline


class TurnOver(Exception):
    """The search may be taken up again later."""


class Turn(Deadline):
    """A deadline that also ends after so many looks at it.

    Looks are counted, not seconds, so that a seeded search does not depend on the clock.
    """

    def __init__(self, deadline: Deadline, looks: int) -> None:
        super().__init__()
        self._deadline = deadline
        self._looks = looks

    def check(self) -> None:
        self._deadline.check()
        self._looks -= 1
        if self._looks < 0:
            raise TurnOver
