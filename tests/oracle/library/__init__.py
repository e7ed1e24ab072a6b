"""Each name of the library, defined again from its sentence in the manual, a file a topic.

A function takes the board and then its arguments; a constant is a function of the board alone.

A *form* tells the generator one way to write a value of some kind, as in
"truth: no-run(`set`, `size`)". Each hole in backquotes is filled with a value of the kind that it
names, which is known if the whole must be, or if a `!` follows. After its kind, a hole lists any
names that the form binds for it: "truth: all(`truth c:cell!` for c in `cells!`)". A kind is
whatever some form gives, and a `?` after it says that the form is never known. The common ones:

    truth, number, text, direction      rule      a truth value or a global rule
    size      a number from 1 to 3      cell      a cell of the board
    spot      a cell, perhaps off it    cells     a list of cells of the board
    cardinal  one of the four directions
    truths, numbers                     lists whose length is known
    set       a set of cells            area      a set of cells whose keys the manual leaves open
    route     a set of links or pairs   steps     a route whose links join neighbours
    network   a set of some `links`     fence     a set of sides, long ones too
"""

import pkgutil
from importlib import import_module

FUNCTIONS = {}
FORMS = []
_DRAWING = (
    "arrow border circle dot halves highlight label legend line note outside pencil pieces pill"
    " shade symbol walls"
)
_RANDOM = (
    "equal-rooms random-paths random-rectangles random-rooms random-tour scattered shuffled"
    " symmetric-rooms uneven-rooms"
)
# The names that have no second definition, and why.
UNDEFINED = {
    **dict.fromkeys(_DRAWING.split(), "it only draws, and so changes no solution"),
    **dict.fromkeys(_RANDOM.split(), "its value is random"),
}
# Among rules, a drawing call always holds.
FUNCTIONS["circle"] = lambda board, *arguments: True


def forms(*written):
    FORMS.extend(written)


def define(name, *written):
    def register(function):
        assert name not in FUNCTIONS, name
        FUNCTIONS[name] = function
        forms(*written)
        return function

    return register


for _topic in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_topic.name}")
