"""pzlc as a process: signals, its children, its streams and its cache."""

import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT, until

import pzlc
from pzlc.dsl.treecache import cached
from pzlc.formats.pictures.terminal import render

PZLC = [sys.executable, "-m", "pzlc"]
PIGEONS = "board 1 x 14\nfind hole: cells -> 1..13\nfor a, b in pairs(cells): hole[a] != hole[b]"
SUDOKU = str(ROOT / "examples/sudoku.pzl")

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("hard.pzl").write_text(PIGEONS)
    # A test run in the background has Ctrl-C ignored, and its children would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def python(code, *words):
    return subprocess.run([sys.executable, "-c", code, *words], capture_output=True, text=True)


def shell(line):
    return subprocess.run(["sh", "-c", line, "sh", *PZLC], capture_output=True)


def is_running(pid):
    try:
        return "State:\tZ" not in Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return False


@pytest.mark.parametrize(
    ("number", "jobs"),
    [(signal.SIGINT, 1), (signal.SIGINT, 2), (signal.SIGTERM, 2), (signal.SIGHUP, 1)]
    + [(signal.SIGKILL, 1), (signal.SIGKILL, 2)],
)
def test_nothing_outlives_pzlc(number, jobs, monkeypatch, tmp_path):
    Path("scratch").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "scratch"))
    Path("slow.sh").write_text("sleep 100 & echo $! $$ $PPID >> pids; wait")
    (pids := Path("pids")).touch()
    words = ["batch", "context", ROOT / "examples/context-set.jsonl", "--jobs", str(jobs)]
    command = [*PZLC, *words, "--solver", "external:sh slow.sh"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as process:
        until(lambda: pids.read_text().count("\n") == jobs)
        (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
        assert process.stderr.read() == b"interrupted\n" * (number == signal.SIGINT)
    assert process.returncode == (-number if number == signal.SIGKILL else 128 + number)
    until(lambda: not any(map(is_running, pids.read_text().split())), 10)
    until(lambda: not os.listdir("scratch"), 10)


@pytest.mark.parametrize("solver", ["cadical", "glucose", "kissat", "cdcl"])
def test_ctrl_c_in_a_search(solver):
    code = """if True:
        import os, sys, threading, pzlc.commands.run
        threading.Timer(0.4, os.kill, (os.getpid(), 2)).start()
        sys.exit(pzlc.commands.program())"""
    done = python(code, "run", "hard.pzl", "--solver", solver)
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


@pytest.mark.parametrize("module", ["signal", "argparse", "pysolvers"])
@pytest.mark.parametrize("in_finalizer", [False, True])
def test_ctrl_c_during_start_up(module, in_finalizer):
    if module == "signal" and in_finalizer:
        module = "pzlc.commands.run"
    code = f"""if True:
        import os, sys
        class Ring:
            def ring(self): os.kill(os.getpid(), 2); sum(each for each in range(9))
            __del__ = ring if {in_finalizer} else lambda self: None
        class Finder:
            def find_spec(name, *more):
                if name == {module!r}: Ring() if {in_finalizer} else Ring().ring()
        sys.meta_path.insert(0, Finder)
        sys.modules.pop("signal", None)
        from pzlc.commands import program
        sys.exit(program())"""
    done = python(code, "run", SUDOKU)
    assert done.returncode == 130 and done.stderr in ("", "interrupted\n")


def test_the_entry_point_imports_nothing_before_it_is_called():
    code = "import sys; had = {*sys.modules}; import pzlc.commands; print(*{*sys.modules} - had)"
    assert set(python(code).stdout.split()) == {"pzlc", "pzlc.version", "pzlc.commands"}


def test_a_calling_program_keeps_its_own_ctrl_c():
    code = """if True:
        import gc, os, signal, subprocess, sys, threading, pzlc
        def state():
            return gc.isenabled(), sys.getrecursionlimit(), threading.active_count()
        def mine(*_): raise LookupError
        signal.signal(signal.SIGINT, mine)
        before, hard = state(), pzlc.load("hard.pzl")
        for solver in "cadical", "minisat", "cadical":
            try:
                subprocess.Popen(["sh", "-c", f"sleep 0.3; kill -INT {os.getpid()}"])
                hard.solve(pzlc.Options(solver=solver, timeout=20))
            except LookupError:
                print(state() == before)"""
    assert python(code).stdout.split() == ["True"] * 3


def test_threads_leave_the_interpreter_as_it_was():
    code = """if True:
        import gc, sys, pzlc
        from concurrent.futures import ThreadPoolExecutor
        sys.setswitchinterval(1e-5)
        puzzle = pzlc.load(sys.argv[1])
        with ThreadPoolExecutor(4) as pool:
            print(*set(pool.map(lambda _: puzzle.count(), range(16))))
        print(gc.isenabled(), sys.getrecursionlimit())"""
    assert python(code, SUDOKU).stdout.split() == ["1", "True", "1000"]


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        (f'"$@" run {SUDOKU} --format grid >&-', 0, b""),
        ('"$@" run missing.pzl 2>&-', 2, b""),
        ('"$@" run missing.pzl 2>/dev/full', 2, b""),
        ('"$@" run sudoku - <&-', 2, b"error: "),
        ('"$@" list >/dev/full', 2, b"error: output: No space"),
        ('"$@" --version >/dev/full', 2, b"error: output: No space"),
        ('echo "use sudoku\nboard 9 x 9" >p.pzl; "$@" run p.pzl --all | head -1 >&- 2>&-', 1, b""),
    ],
)
def test_streams_that_are_closed_or_full(line, status, said):
    done = shell(line)
    assert (done.returncode, done.stdout) == (status, b"")
    assert done.stderr.startswith(said) and b"Error" not in done.stderr


def test_a_terminal_that_is_not_unicode():
    Path("p.pzl").write_text('board 1 x 2\nfind b: cells -> bool\nall(b)\nshow c: "é五"', "utf-8")
    assert b"\xe9\\u4e94" in shell('PYTHONIOENCODING=cp1252 "$@" run p.pzl --format grid').stdout
    drawn = shell(f'PYTHONIOENCODING=ascii "$@" run {SUDOKU}').stdout.decode()
    assert set(drawn.split("\n", 1)[1]) == set("123456789 +-|\n")


@pytest.mark.parametrize("example", sorted(ROOT.glob("examples/*.pzl")), ids=lambda path: path.stem)
def test_every_example_can_be_drawn_in_ascii(example):
    drawn = render(pzlc.load(example)._frames()[0], "cp1252").plain
    assert drawn.isascii() and "\\u" not in drawn


def test_a_damaged_cache_file_is_made_again(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cached("x", 1, lambda: "right") == cached("x", 1, lambda: "not asked") == "right"
    (path,) = (tmp_path / "pzlc").iterdir()
    whole = path.read_bytes()
    for damaged in (whole.replace(b"right", b"wrong"), whole[:-1], b"", pickle.dumps("wrong")):
        path.write_bytes(damaged)
        assert cached("x", 1, lambda: "right") == "right" and path.read_bytes() == whole
    assert cached("x", 2, lambda: "other") == "other"


def test_the_grammars_tables_are_checked_too(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert shell('"$@" check hard.pzl').returncode == 0
    for path in (tmp_path / "pzlc").iterdir():
        path.write_bytes(b"fond".join(path.read_bytes().rsplit(b"find", 1)))
    done = shell('"$@" check hard.pzl')
    assert (done.stdout, done.stderr) == (b"hard.pzl: ok\n", b"")
