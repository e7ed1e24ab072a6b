"""The editor's numbers and names for colours, lines and symbols, beside ours."""

from __future__ import annotations

from pzlc.compiler.board.places import EAST, NORTH, SOUTH, WEST, Direction

_NW, _NE, _SW, _SE = Direction(-1, -1), Direction(-1, 1), Direction(1, -1), Direction(1, 1)
# In the order of the digit that follows a number's `_`, and of the arrow symbols' numbers.
NUMBER_ARROWS = (NORTH, WEST, EAST, SOUTH, _NW, _NE, _SW, _SE)
SYMBOL_ARROWS = (WEST, _NW, NORTH, _NE, EAST, _SE, SOUTH, _SW)

SURFACES = {"black": 4, "grey": 3, "green": 2, "blue": 5, "red": 6, "yellow": 7, "pink": 9}
SURFACES |= {"orange": 10, "purple": 11, "brown": 12}
CIRCLES = {"white": 1, "black": 2, "grey": 5}
BLACK_TEXT, WHITE_TEXT = 1, 4
BOLD, GREEN, DOUBLE, THIN, DOTTED, FAT, CAGE, CROSS = 2, 3, 30, 80, 14, 21, 10, 98

# Each symbol's number and family.
SYMBOLS = {
    "star": (2, "star"),
    "tree": (1, "tents"),
    "tent": (2, "tents"),
    "bulb": (3, "sun_moon"),
    "mine": (4, "sun_moon"),
    "box": (9, "square_L"),
    "player": (8, "triup_M"),
    "goal": (9, "diamond_S"),
    "cross": (4, "ox_B"),
    "square": (2, "battleship_B"),
    "end-w": (3, "battleship_B"),
    "end-n": (4, "battleship_B"),
    "end-e": (5, "battleship_B"),
    "end-s": (6, "battleship_B"),
    "wave": (7, "battleship_B"),
    "triangle-nw": (1, "tri"),
    "triangle-sw": (2, "tri"),
    "triangle-se": (3, "tri"),
    "triangle-ne": (4, "tri"),
    "triangle": (2, "triup_L"),
    "diamond": (2, "diamond_L"),
    "hexagon": (2, "hexpoint_L"),
    "dot-e": (1, "firefly"),
    "dot-s": (2, "firefly"),
    "dot-w": (3, "firefly"),
    "dot-n": (4, "firefly"),
    # The editor has no pentagon and no half discs, so the nearest shapes stand in.
    "pentagon": (2, "hexflat_L"),
    "half-w": (1, "arrow_tri_B"),
    "half-n": (3, "arrow_tri_B"),
    "half-e": (5, "arrow_tri_B"),
    "half-s": (7, "arrow_tri_B"),
    "sun": (1, "sun_moon"),
    "moon": (2, "sun_moon"),
    "plus": (2, "math"),
    "minus": (3, "math"),
    "equals": (7, "math"),
    "chevron-w": (5, "inequality"),
    "chevron-n": (6, "inequality"),
    "chevron-e": (7, "inequality"),
    "chevron-s": (8, "inequality"),
}
# The editor lacks these, so they are written: in a cell's middle, or at its four rims.
GLYPHS = {"heart": "♥", "drop": "💧", "flag": "⚑", "cloud": "☁", "pillow": "▢"}
RIM_GLYPHS = {"inward": "v<>^", "outward": "^><v"}
LONE_SHIP = (1, "battleship_B")
