"""Writes genres.md and models/index.txt from the bundled models: `python docs/make_genres.py`."""

from itertools import takewhile
from pathlib import Path
from statistics import median

from pzlc import load_model
from pzlc.dsl.loader import bundled, claimants, genres, index_text, link_names

OPENING = """\
# Genres

Made from `models/` by `python docs/make_genres.py`. Each genre has an example, such as
`examples/akari.pzl`. *Lines* leaves out comments, rule names, `show`, `draw`, `generate` and
`link`, and what a model takes from another by `use`; their median is {median:g}.
*Grid text* lists the givens, and *Links* the ids of the [addresses](links.md) that it reads.

| Genre | Other names | Lines | Grid text | Links | Rules |
|---|---|---|---|---|---|
"""


def rule_lines(text: str) -> int:
    count, is_counted = 0, True
    for line in text.split("\n"):
        if line.strip() and not line.lstrip().startswith("#"):
            if not line.startswith(" "):
                is_counted = not line.startswith(("show", "draw", "generate", "link "))
            count += is_counted and not line.endswith('":')
    return count


def row(name: str, others: tuple[str, ...]) -> str:
    text = bundled(name).text
    comments = takewhile(lambda line: line.startswith("#"), text.split("\n"))
    title, _, rules = " ".join(line[2:] for line in comments).partition(": ")
    givens = ", ".join(given.name for given in load_model(name)._program.model.givens)
    links = ", ".join(link for link in link_names() if name in claimants(link))
    rules = rules[0].upper() + rules[1:].replace("*", r"\*")
    cells = [f"{title}: [`{name}`](../{bundled(name).name})", ", ".join(others), rule_lines(text)]
    return f"| {' | '.join(map(str, [*cells, givens, links, rules]))} |\n"


def page() -> str:
    middle = median(rule_lines(bundled(name).text) for name in genres())
    return OPENING.format(median=middle) + "".join(row(*genre) for genre in genres().items())


if __name__ == "__main__":
    (Path(__file__).parents[1] / "models/index.txt").write_text(index_text(), encoding="utf-8")
    Path(__file__).with_name("genres.md").write_text(page(), encoding="utf-8")
