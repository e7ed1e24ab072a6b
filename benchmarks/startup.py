"""Times a whole `pzlc run` on a 9x9 Sudoku against merely importing the libraries that it needs.

python benchmarks/startup.py [OTHER_PYTHON]

With another installed version's Python, its `pzlc run` is timed too.
"""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

COMMANDS = {
    "importing": ["-c", "import lark, pysat.solvers, rich.console"],
    "pzlc run": ["-m", "pzlc", "run", str(Path(__file__).parent.parent / "examples/sudoku.pzl")],
}


def main() -> None:
    commands = {name: [sys.executable, *arguments] for name, arguments in COMMANDS.items()}
    if sys.argv[1:]:
        commands["the other version"] = [sys.argv[1], *COMMANDS["pzlc run"]]
    times: dict[str, list[float]] = {name: [] for name in commands}
    # Two versions that shared a cache would each rewrite it for every run.
    with TemporaryDirectory() as caches:
        for _ in range(31):
            for name, command in commands.items():
                environment = {**os.environ, "XDG_CACHE_HOME": f"{caches}/{name}"}
                start = time.perf_counter()
                subprocess.run(command, check=True, capture_output=True, env=environment)
                times[name].append(time.perf_counter() - start)
    floor = median(times["importing"])
    for name, own in times.items():
        print(f"{name}: {median(own) * 1000:.0f} ms, {median(own) / floor:.2f}x")


if __name__ == "__main__":
    main()
