"""Draws the gallery from examples/, beside this file: `python docs/gallery/make.py`."""

from pathlib import Path

import pzlc

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parent.parent / "examples"
SHOWN = ("yajilin", "masyu", "killer-sudoku", "hashi", "tents", "tiling/pentominoes-8x8")

if __name__ == "__main__":
    for name in SHOWN:
        puzzle = pzlc.load(EXAMPLES / f"{name}.pzl")
        puzzle.solve().solutions[0].save(HERE / f"{Path(name).name}.svg")
    pzlc.load(EXAMPLES / "variant-sudoku.pzl").save(HERE / "variant-sudoku.svg")
