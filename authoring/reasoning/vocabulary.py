"""Findings as sentences, in the words that a model itself uses.

An unknown's name is read in the model's rule titles and comments, which show whether it is a thing
to count ("a bulb"), one whole ("the cave") or a quality ("black"). A `let NAME-words` comes first.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from pzlc.authoring.naming import cells_name, listing, place_name, rectangle_name, side_name
from pzlc.authoring.premises import Finding
from pzlc.compiler.board.places import Cell, Corner, Side
from pzlc.compiler.ground.instance import Instance
from pzlc.dsl.model import Binding

_PAIRS = "black white, shaded unshaded, dark light, full empty, filled empty, on off, wet dry"
_PAIRS += ", inside outside, falling rising, level upright, horizontal vertical, water land"
_OPPOSITES = {
    word: other for pair in _PAIRS.split(", ") for word, other in (pair.split(), pair.split()[::-1])
}
_ALL = 100
_FORMS = re.compile(r"\[([^][|]*)\|([^][|]*)(?:\|([^][|]*))?\]")


def inflected(text: str, form: int) -> str:
    """Take the first, second or third of each `[is|are|would be]`."""
    return _FORMS.sub(lambda found: found[form + 1] or "", text)


def with_article(word: str) -> str:
    return f"{'an' if re.match('[aeiou]|8|1[18]$', word) else 'a'} {word}"


class Vocabulary:
    def __init__(self, instance: Instance) -> None:
        model = self._model = instance.model
        self._unknowns = {each.name: each for each in model.unknowns}
        self._own: dict[str, Any] = {}
        context = instance.context()
        for binding in model.bindings:
            name = binding.name.removesuffix("-words")
            if name != binding.name and name in self._unknowns and not binding.needs_solution:
                needs = sorted([*binding.uses, binding], key=lambda each: each.position)
                instance.run(binding.span, lambda: instance.prepare(needs, context))  # noqa: B023
                self._own[name] = context.slots[binding.position]
        self._nouns = {name: self._noun(each) for name, each in self._unknowns.items()}

    def _noun(self, unknown: Binding) -> str | None:
        """ "a" or "the", if the model's prose uses the name as a noun."""
        comments = re.findall(r"(?m)(?:^|\s)# (.*)", unknown.span.source.text)
        prose = " . ".join([*comments, *[rule.title for rule in self._model.rules]]).lower()
        word = re.escape(_spoken(unknown.name))
        noun = rf"{word}\b(?! (?:cell|square|area|region|line|group)s?\b)"
        if re.search(rf"\b{word}e?s\b", prose):
            return "a"
        if re.search(rf"\bthe {noun}", prose):
            return "the"
        return "a" if re.search(rf"\b(?:an?|one|no|each|every) {noun}", prose) else None

    def say(self, findings: Iterable[Finding], near: Sequence[Any] = ()) -> list[str]:
        """A clause for each unknown and value. Sides are named after the cells `near`, if any."""
        groups: dict[tuple[str, Any], list[Any]] = {}
        for finding in findings:
            groups.setdefault((finding.unknown, finding.value), []).append(finding.place)
        return [self._clause(*key, _ordered(places), near) for key, places in groups.items()]

    def deny(self, findings: Sequence[Finding]) -> list[str]:
        """Clauses which say that none of these holds."""
        truths = [Finding(f.unknown, f.place, not f.value) for f in findings if _is_truth(f.value)]
        values: dict[tuple[str, Any], list[Any]] = {}
        for each in findings:
            if not _is_truth(each.value):
                values.setdefault((each.unknown, each.place), []).append(each.value)
        groups: dict[tuple[str, str], list[Any]] = {}
        for (name, place), taken in values.items():
            spelled = listing([self.value(name, each) for each in _ordered(taken)], "or", 10)
            groups.setdefault((name, spelled), []).append(place)
        return self.say(truths) + [
            f"{self._subject(name, _ordered(places))} cannot be {spelled}"
            for (name, spelled), places in groups.items()
        ]

    def value(self, name: str, value: Any) -> str:
        own = self._own.get(name)
        if isinstance(own, dict) and isinstance(own.get(value), str):
            return str(own[value])
        return "blank" if value in ("-", "") else place_name(value)

    def is_plain(self, name: str, place: Any) -> bool:
        """Whether a cell has only this value to find, so that "r1c1 is 3" is enough."""
        valued = [
            each
            for each in self._model.answers
            if each.type.kind == "map"
            and each.type.parts[0].kind == "cell"
            and not each.type.is_set
        ]
        is_only = [each.name for each in valued] == [name]
        return is_only and type(place) is Cell and not valued[0].type.item.holds("cell")

    def _subject(self, name: str, places: Sequence[Any]) -> str:
        word = _spoken(name)
        if places[0] is None:
            return word
        if self.is_plain(name, places[0]):
            return cells_name(places)
        if _is_pair(places[0]):
            pairs = listing(f"between {place_name(a)} and {place_name(b)}" for a, b in places)
            return f"the {'number of ' * word.endswith('s')}{word} {pairs}"
        return f"the {word} of {cells_name(places)}"

    def _clause(self, name: str, value: Any, places: Sequence[Any], near: Sequence[Any]) -> str:
        own, form = self._own.get(name), int(len(places) > 1)
        if _is_truth(value) and type(own) is tuple and [*map(type, own)] == [str, str]:
            own = own[not value]
        elif _is_truth(value) or not isinstance(own, str):
            own = None
        if own is not None:
            text = inflected(own if "{}" in own else f"{{}} [is|are] {own}", form)
            named = cells_name(places)
            return text.replace("{}", named).replace("{value}", place_name(value))
        if not _is_truth(value):
            verb = "are" if form and self.is_plain(name, places[0]) else "is"
            return f"{self._subject(name, places)} {verb} {self.value(name, value)}"
        unknown = self._unknowns[name]
        kind = unknown.type.parts[0].kind if unknown.type.kind == "map" else None
        if kind == "list":
            return self._pieces(name, value, places)
        if _is_pair(places[0]):
            return self._lines(unknown, value, places, near)
        if kind is None:
            return f"{_spoken(name)} is {str(value).lower()}"
        return f"{cells_name(places)} {inflected(self._quality(name, value), form)}"

    def _quality(self, name: str, value: bool) -> str:
        word, noun = _spoken(name), self._nouns[name]
        if word in _OPPOSITES:
            return f"[is|are] {word if value else _OPPOSITES[word]}"
        if noun == "a":
            return f"[has|have] {with_article(word) if value else f'no {word}'}"
        return f"[is|are] {'not ' * (not value)}{'part of the ' * (noun == 'the')}{word}"

    def _pieces(self, name: str, value: bool, places: Sequence[Any]) -> str:
        word = _spoken(name) if self._nouns[name] else "piece"
        form = f"{'' if value else 'do not '}form one {word}"
        named = [rectangle_name(each) or cells_name(each) for each in places]
        return listing((f"{cells} {form}" for cells in named), most=3)

    def _lines(
        self, unknown: Binding, value: bool, places: Sequence[Any], near: Sequence[Any]
    ) -> str:
        word, noun = _spoken(unknown.name), self._nouns[unknown.name]
        if unknown.divides or (word.endswith("ed") and type(places[0]) is not Side):
            pairs = listing([f"{a} from {b}" for a, b in places], "or" if value else "and", _ALL)
            return f"{'no' if value else 'a'} border parts {pairs}"
        last = "and" if value else "or"
        if type(places[0]) is Side:
            verb, where = "run", listing([side_name(side, near) for side in places], last, _ALL)
        else:
            verb, start = ("run", "from ") if type(places[0]) is tuple else ("join", "")
            where = listing(
                [f"{start}{place_name(a)} to {place_name(b)}" for a, b in places], last, _ALL
            )
        if noun == "a":
            return f"{with_article(word) if value else f'no {word}'} {verb}s {where}"
        if not noun and unknown in self._model.answers:
            lines = [each for each in self._model.answers if each.type == unknown.type]
            word = word if lines[1:] else "line"
        return f"the {word} {f'{verb}s' if value else f'does not {verb}'} {where}"


def _spoken(name: str) -> str:
    return name.removeprefix("is-").removeprefix("has-").replace("-", " ").replace("_", " ")


def _is_truth(value: Any) -> bool:
    return isinstance(value, bool)


def _is_pair(place: Any) -> bool:
    return isinstance(place, tuple) and [*map(type, place)] in ([Cell] * 2, [Corner] * 2)


def _ordered(items: Sequence[Any]) -> list[Any]:
    try:
        return sorted(items)
    except TypeError:
        return [*items]
