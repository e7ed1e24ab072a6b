import os
import shutil
import signal
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from pzlc.commands import main

ROOT = Path(__file__).parent.parent

# A run started with `&` or `nohup` ignores these, and so would each program that a test starts.
for name in ("SIGINT", "SIGHUP"):
    if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_IGN:
        signal.signal(getattr(signal, name), lambda *_: None)


def needs(program):
    """Skips a test where an outside program is missing, though never in CI."""
    is_skipped = not shutil.which(program) and not os.environ.get("CI")
    return pytest.mark.skipif(is_skipped, reason=f"needs {program}")


def until(condition, seconds=60):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.02)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs the command line in an empty folder; `examples/...` arguments mean the project's."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        words = [str(ROOT / w) if str(w).startswith("examples/") else str(w) for w in words]
        status = main(words)
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run
