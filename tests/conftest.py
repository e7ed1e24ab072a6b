from pathlib import Path
from types import SimpleNamespace

import pytest

from pzlc.commands import main

ROOT = Path(__file__).parent.parent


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
