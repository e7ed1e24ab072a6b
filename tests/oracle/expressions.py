"""Random well-typed expressions, made by filling the holes of forms."""

import re
from functools import cache
from typing import NamedTuple

_HOLE = re.compile(r"`(\w+)(!?)([^`]*)`")


class Form(NamedTuple):
    """One that is `ahead` reads `next` or a move, and so can stand only between two states."""

    kind: str
    text: str
    is_unknown: bool = False
    ahead: bool = False

    @property
    def holes(self):
        return [hole[1] for hole in _HOLE.finditer(self.text)]

    @property
    def open_holes(self):
        return [hole[1] for hole in _HOLE.finditer(self.text) if not hole[2]]


@cache
def form_of(written, is_unknown=False, ahead=False):
    kind, text = written.split(": ", 1)
    return Form(kind.rstrip("?"), text, is_unknown or kind.endswith("?"), ahead)


class Scope(NamedTuple):
    """`names` are the local ones, as forms."""

    names: tuple[Form, ...] = ()
    known: bool = False
    ahead: bool = False

    def bind(self, name, kind):
        others = tuple(each for each in self.names if each.text != name)
        return self._replace(names=(*others, Form(kind.rstrip("!"), name, "!" not in kind)))

    def allows(self, form):
        return not (self.known and form.is_unknown) and (self.ahead or not form.ahead)


def _bracketed(text):
    bare = text
    while (shorter := re.sub(r"\([^()]*\)|\[[^][]*\]|\{[^{}]*\}", "", bare)) != bare:
        bare = shorter
    return f"({text})" if re.search(r" |\.\.|^-", bare) else text


class Expressions:
    """`own` are the forms of one model: its cells, givens, unknowns, `let`s and definitions."""

    def __init__(self, random, library, own):
        self.random, self.library, self.own = random, library, own

    def write(self, kind, scope, depth):
        def usable(forms):
            return [form for form in forms if form.kind == kind and scope.allows(form)]

        names, own, general = usable(scope.names), usable(self.own), usable(self.library)
        if depth <= 0:
            own = [form for form in own if depth == 0 or not form.holes or kind in _SCALARS]
            own = [form for form in own if depth > -2 or not form.holes]
            general = _simplest(general)
        weights = [6 * bool(names), 6 * bool(own), (1 if depth <= 0 else 12) * bool(general)]
        (forms,) = self.random.choices([names, own, general], weights)
        return self.fill(self.random.choice(forms), scope, depth)

    def fill(self, form, scope, depth, given=None):
        """A form's text. `given` is a hole's position among the form's, and the text for it."""
        holes = list(_HOLE.finditer(form.text))
        # `next` looks only one step ahead, also through a name.
        binds = form.ahead or any(hole[3] for hole in holes)

        def filling(hole):
            if given and holes[given[0]].start() == hole.start():
                return _bracketed(given[1])
            inner = scope._replace(known=scope.known or bool(hole[2]))
            inner = inner._replace(ahead=scope.ahead and (not binds or bool(hole[3])))
            # A name that the form uses for its own ends is out of its holes' reach.
            taken = re.findall(r"\w+", _HOLE.sub("", form.text))
            inner = inner._replace(names=tuple(x for x in inner.names if x.text not in taken))
            for name, kind in (each.split(":") for each in hole[3].split()):
                inner = inner.bind(name, f"{kind}!" if scope.known else kind)
            return _bracketed(self.write(hole[1], inner, depth - self.random.choice([1, 1, 2])))

        return _HOLE.sub(filling, form.text)

    def raised(self, kind, text, goals):
        """An expression of one of some kinds that holds this one, and its kind."""
        levels = dict.fromkeys(goals, 0)
        while kind not in levels:
            nearer = [form for form in self.library if form.kind in levels]
            found = {hole for form in nearer for hole in form.holes} - levels.keys()
            assert found, f"no form leads from `{kind}` to a rule"
            levels |= dict.fromkeys(found, max(levels.values()) + 1)
        while levels[kind]:
            form, at = self.random.choice(
                [
                    (form, at)
                    for form in self.library
                    if levels.get(form.kind, levels[kind]) < levels[kind]
                    for at, hole in enumerate(form.holes)
                    if hole == kind and self.takes_unknown(kind) <= _is_open(form, at)
                ]
            )
            kind, text = form.kind, self.fill(form, Scope(), 1, (at, text))
        return kind, text

    def takes_unknown(self, kind):
        return kind in _open_kinds(tuple(self.library))


_SCALARS = ("truth", "number")


def _is_open(form, at):
    return not list(_HOLE.finditer(form.text))[at][2]


@cache
def _open_kinds(library):
    return {kind for form in library for kind in form.open_holes}


def _simplest(forms):
    leaves = [form for form in forms if not form.holes]
    others = [form for form in forms if form.kind not in form.holes]
    return leaves or others
