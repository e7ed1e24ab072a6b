"""Puzzles in web addresses. Nothing is ever fetched."""

from __future__ import annotations

import re

from pzlc.dsl.limits import Limits
from pzlc.formats.entry import Entry

_LINK = re.compile(r"\s*<?(https?(://|%3A)|(www\.)?(puzz\.link|pzv\.jp)/)", re.IGNORECASE)


def is_link(text: str) -> bool:
    return _LINK.match(text) is not None


def read_link(url: str, limits: Limits) -> Entry:
    """The puzzle that a link holds. Nothing is fetched."""
    from pzlc.formats.links.puzzlink import decode_link

    return decode_link(url, limits)
