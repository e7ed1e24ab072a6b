"""`pzlc batch` with two jobs against one, and its memory over 1,000 and 100,000 puzzles.

python benchmarks/jobs.py MODEL FILE
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SMALL = '{"problem": "2 2\\n2\\n0\\n1\\n1"}\n'


def batch(*arguments: str) -> tuple[float, int]:
    """Seconds, and the peak megabytes of the largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "pzlc", "batch", "--unique", *arguments]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    usage = os.wait4(process.pid, 0)[2]
    return time.perf_counter() - start, usage.ru_maxrss // 1024


def main(model: str, path: str) -> None:
    one, two = (batch(model, path, "--jobs", jobs)[0] for jobs in "12")
    print(f"one job {one:.1f} s, two jobs {two:.1f} s: {one / two:.2f}x")
    with tempfile.TemporaryDirectory() as folder:
        for count in (1000, 100_000):
            puzzles = Path(folder, "puzzles.jsonl")
            puzzles.write_text(SMALL * count)
            print(f"{count:,} puzzles: {batch('nonogram', str(puzzles), '--jobs', '2')[1]} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
