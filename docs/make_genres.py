"""Writes genres.md from the bundled models: `python docs/make_genres.py`."""

from itertools import takewhile
from pathlib import Path
from statistics import median

from pzlc import load_model
from pzlc.dsl.loader import bundled, genres

OPENING = """\
# Genres

Made from `models/` by `python docs/make_genres.py`. Each genre has an example, such as
`examples/akari.pzl`. *Lines* leaves out comments, rule names, `show`, `draw` and `generate`, and
what a model takes from another by `use`; their median is {median:g}. *Grid text* lists the givens.

| Genre | Other names | Lines | Grid text | Rules |
|---|---|---|---|---|
"""


def rule_lines(text: str) -> int:
    count, is_counted = 0, True
    for line in text.split("\n"):
        if line.strip() and not line.lstrip().startswith("#"):
            if not line.startswith(" "):
                is_counted = not line.startswith(("show", "draw", "generate"))
            count += is_counted and not line.endswith('":')
    return count


def row(name: str, others: tuple[str, ...]) -> str:
    text = bundled(name).text
    comments = takewhile(lambda line: line.startswith("#"), text.split("\n"))
    title, _, rules = " ".join(line[2:] for line in comments).partition(": ")
    givens = ", ".join(given.name for given in load_model(name)._program.model.givens)
    rules = rules[0].upper() + rules[1:].replace("*", r"\*")
    cells = [f"{title}: [`{name}`](../{bundled(name).name})", ", ".join(others), rule_lines(text)]
    return f"| {' | '.join(map(str, [*cells, givens, rules]))} |\n"


def page() -> str:
    middle = median(rule_lines(bundled(name).text) for name in genres())
    return OPENING.format(median=middle) + "".join(row(*genre) for genre in genres().items())


if __name__ == "__main__":
    Path(__file__).with_name("genres.md").write_text(page(), encoding="utf-8")
