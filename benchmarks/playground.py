"""How soon the playground answers when one clue of a generated 10 x 10 puzzle is erased.

    python benchmarks/playground.py [GENRE...]

Times run from the request to the verdict's arrival, and to the end of the explanation.
"""

import json
import re
import subprocess
import sys
import time
from statistics import median
from urllib.request import Request, urlopen

from tables import print_table

GENRES = ["akari", "masyu", "slitherlink", "nurikabe", "yajilin", "heyawake", "shikaku", "hashi"]
EDITS = 10


def ask(address: str, job: str, body: dict) -> tuple[dict, dict[str, float]]:
    """The messages, merged, and the milliseconds after which each kind came."""
    headers = {"content-type": "application/json"}
    start, found, times = time.perf_counter(), {}, {}
    with urlopen(Request(f"{address}api/{job}", json.dumps(body).encode(), headers)) as answer:
        for message in map(json.loads, answer):
            found |= message
            times |= dict.fromkeys(message, (time.perf_counter() - start) * 1000)
    return found, times


def row(address: str, genre: str) -> list[object]:
    example = ask(address, "example", {"genre": genre})[0]["draft"]
    made = ask(address, "generate", {**example, "height": 10, "width": 10})[0]
    if "errors" in made:
        return [genre, made["errors"][0]["message"], "", ""]
    draft = made["draft"]
    name, tokens = next(each for each in draft["clues"].items() if len(each[1]) > 1)
    verdicts, wholes = [], []
    for erased in list(tokens)[:EDITS]:
        rest = {place: token for place, token in tokens.items() if place != erased}
        times = ask(address, "check", {**draft, "clues": {**draft["clues"], name: rest}})[1]
        verdicts.append(times["verdict"])
        wholes.append(max(times.values()))
    return [genre, *(round(each) for each in (median(verdicts), max(verdicts), median(wholes)))]


if __name__ == "__main__":
    command = [sys.executable, "-m", "pzlc", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http\S+", server.stdout.readline())[0]
            header = ["Genre", "Verdict, median ms", "Slowest", "With the explanation, median"]
            print_table(header, (row(address, genre) for genre in sys.argv[1:] or GENRES))
        finally:
            server.terminate()
