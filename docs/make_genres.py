"""Writes genres.md and models/index.txt, and draws each example that the gallery lacks.

python docs/make_genres.py
"""

from itertools import groupby
from pathlib import Path
from statistics import median

from pzlc import load, load_model
from pzlc.commands.example import example
from pzlc.dsl.loader import Summary, bundled, claimants, genres, index_text, link_names, summary

HERE = Path(__file__).parent
OPENING = """\
# Genres

There are {count}: {families}.
`pzlc list WORD` searches them, `pzlc list GENRE` shows how one's puzzles are written, and
`pzlc example GENRE` prints the puzzle in its picture.

*Lines* leaves out comments, rule names, `show`, `draw`, `generate` and `link`, and what a model
takes from another by `use`; their median is {median:g}. *Links* are the ids of the
[addresses](links.md) that it reads. `python docs/make_genres.py` makes this page from `models/`.
"""


def rule_lines(text: str) -> int:
    count, is_counted = 0, True
    for line in text.split("\n"):
        if line.strip() and not line.lstrip().startswith("#"):
            if not line.startswith(" "):
                is_counted = not line.startswith(("show", "draw", "generate", "link "))
            count += is_counted and not line.endswith('":')
    return count


def row(genre: Summary) -> str:
    name, source = genre.name, bundled(genre.name)
    facts = {
        "Also": ", ".join(genre.aliases),
        "Grid text": ", ".join(given.name for given in load_model(name)._program.model.givens),
        "Links": ", ".join(link for link in link_names() if name in claimants(link)),
        "Lines": rule_lines(source.text),
    }
    rules = genre.rules[0].upper() + genre.rules[1:].replace("*", r"\*").replace("|", r"\|")
    details = ". ".join(f"*{label}:* {value}" for label, value in facts.items() if value)
    picture = f'<img src="gallery/{name}.svg" width="170" alt="{genre.title}, solved">'
    return (
        f"| {picture} | **{genre.title}**: [`{name}`](../{source.name})<br>{rules}<br>{details} |\n"
    )


def page() -> str:
    ordered = sorted(map(summary, genres()), key=lambda genre: genre.family)
    tables = {
        family: f"\n## {family.title()}\n\n| | |\n|---|---|\n{''.join(map(row, members))}"
        for family, members in groupby(ordered, lambda genre: genre.family)
    }
    families = ", ".join(f"[{family}](#{family})" for family in tables)
    middle = median(rule_lines(bundled(name).text) for name in genres())
    opening = OPENING.format(count=len(ordered), families=families, median=middle)
    return opening + "".join(tables.values())


def draw(name: str, path: Path) -> None:
    """A plan is shown as it starts, and anything else solved."""
    puzzle = load(example(name))
    (puzzle if summary(name).family == "plans" else puzzle.solve().solutions[0]).save(path)


if __name__ == "__main__":
    (HERE.parent / "models/index.txt").write_text(index_text(), encoding="utf-8")
    (HERE / "genres.md").write_text(page(), encoding="utf-8")
    for name in genres():
        if not (picture := HERE / "gallery" / f"{name}.svg").exists():
            draw(name, picture)
