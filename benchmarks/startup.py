"""Times a whole `pzlc run` on a 9x9 Sudoku against merely importing the libraries that it needs.

python benchmarks/startup.py
"""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median

COMMANDS = {
    "importing": ["-c", "import lark, pysat.solvers, rich.console"],
    "pzlc run": ["-m", "pzlc", "run", str(Path(__file__).parent.parent / "examples/sudoku.pzl")],
}


def main() -> None:
    times: dict[str, list[float]] = {name: [] for name in COMMANDS}
    for _ in range(31):
        for name, arguments in COMMANDS.items():
            start = time.perf_counter()
            subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
            times[name].append(time.perf_counter() - start)
    floor, ours = map(median, times.values())
    print(f"importing {floor * 1000:.0f} ms, pzlc run {ours * 1000:.0f} ms: {ours / floor:.2f}x")


if __name__ == "__main__":
    main()
