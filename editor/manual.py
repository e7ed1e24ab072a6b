"""What the manual says of each function, read from its pages so that it is written only once.

A row of a table describes each `name(arguments)` in its first cell, and under the heading `Name`
each bare `name` too. A name in no such row gets the first sentence that mentions it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from pzlc.dsl.locations import package_folder

_LIBRARY_PAGE, _LINK_PAGE = "library", "links"
_FORM = re.compile(r"`(([a-z][\w-]*)(\([^`]*\))?)`")
# How a row starts that makes sense only after the row above.
_SEQUEL = re.compile(r"(global: )?(the same|and|they)\b")


class Entry(NamedTuple):
    """`forms` are the ways to call it, such as `ray(c, d)`, and `text` is Markdown."""

    forms: tuple[str, ...]
    text: str


@cache
def describe(name: str, in_link: bool = False) -> Entry:
    """A `link` block has functions of its own, some with the names of the library's."""
    pages = [_LINK_PAGE] if in_link else _library_pages()
    for page in pages:
        if entry := _tabled(page).get(name):
            return entry
    mention = re.compile(rf"`{re.escape(name)}[`(]")
    found = [each for page in pages for each in _sentences(page) if mention.search(each)]
    text = min(found, key=lambda sentence: not mention.match(sentence), default="")
    return Entry(tuple(form[1] for form in _FORM.finditer(text) if form[2] == name), text)


def link_functions() -> list[str]:
    return list(_tabled(_LINK_PAGE))


@cache
def _library_pages() -> list[str]:
    """The library's own page, then those that it links to, and then the rest."""
    folder = package_folder("docs")
    text = (folder / f"{_LIBRARY_PAGE}.md").read_text(encoding="utf-8")
    linked = re.findall(r"\]\(([\w-]+)\.md", text)
    pages = [_LIBRARY_PAGE, *linked, *sorted(path.stem for path in folder.glob("*.md"))]
    return [page for page in dict.fromkeys(pages) if page != _LINK_PAGE]


@cache
def _page(name: str) -> str:
    path = package_folder("docs") / f"{name}.md"
    text = path.read_text(encoding="utf-8") if path.is_file() else ""
    text = re.sub(r"(?ms)^```.*?^```", "", text).replace(" †", "")
    return re.sub(r"\[([^][]+)\]\([\w./#:~-]+\)", r"\1", text)


def _rows(page: str) -> Iterator[tuple[str, str, str]]:
    """The heading of each row's table, and the row's first and last cells."""
    for table in re.findall(r"(?m)(?:^\|.*\n)+", _page(page)):
        heading, *rows = (re.split(r"(?<!\\)\|", line)[1:-1] for line in table.splitlines())
        for row in rows[1:]:
            yield heading[0].strip(), row[0].strip(), row[-1].strip().replace("\\|", "|")


@cache
def _tabled(page: str) -> dict[str, Entry]:
    forms: dict[str, list[str]] = {}
    texts: dict[str, list[str]] = {}
    context: list[str] = []
    for heading, names, meaning in _rows(page):
        context = [*(context if _SEQUEL.match(meaning) else ()), f"{names}: {meaning}"]
        # A line such as `room = borders()` is about its function only among the links.
        calls = re.sub(r"`[\w-]+ = ", "`", names) if page == _LINK_PAGE else names
        for form, name, arguments in _FORM.findall(calls):
            if arguments or heading == "Name":
                forms.setdefault(name, []).append(form)
                texts.setdefault(name, []).extend(context)
    return {
        name: Entry(tuple(dict.fromkeys(forms[name])), "\n\n".join(dict.fromkeys(texts[name])))
        for name in forms
    }


@cache
def _sentences(page: str) -> list[str]:
    prose = re.sub(r"(?m)^[|#].*", "", _page(page))
    sentences = [" ".join(each.split()) for each in re.split(r"(?<=\.)\s|\n\n", prose)]
    return sentences + [f"{names}: {meaning}" for _, names, meaning in _rows(page)]
