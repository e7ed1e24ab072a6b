"""The server's guards, its workers, and the jobs that need no browser to judge."""

import json
import os
import signal
import sys
from base64 import b64decode, b64encode
from pathlib import Path

import pytest
from conftest import until
from playground_server import Server

import pzlc
from pzlc.commands import main
from pzlc.commands.example import example

# Twenty-one pigeons in twenty holes, which no solver refutes in a test's time.
ENDLESS = {
    "rules": "board 21 x 20\nfind p: cells -> bool\n"
    "for r in rows: any(p[r])\nfor c in columns: at-most-k(1, p[c])\n"
}
TINY = {"rules": "board 1 x 1\nfind p: cells -> bool\np[r1c1]\n"}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes through /proc")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("served")


@pytest.fixture(scope="module")
def server(folder):
    with Server(cwd=folder) as running:
        yield running


def children(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(child) for path in lists for child in path.read_text().split()]


def workers(server):
    return [worker for child in children(server.process.pid) for worker in children(child)]


def started_endless(server):
    answer = server.send("/api/check", json.dumps(ENDLESS))
    assert "sheet" in json.loads(answer.readline())
    return answer


def test_only_its_own_page_is_answered(server):
    assert server.send("/").status == 200
    assert server.send("/", host=f"localhost:{server.port}").status == 200
    assert server.send("/", host=f"other.test:{server.port}").status == 403
    assert server.send("/api/check", "{}", origin=server.address[:-1]).status == 200
    for origin in ("http://other.test", "null", "http://127.0.0.1:1"):
        assert server.send("/api/check", "{}", origin=origin).status == 403
    assert server.send("/api/check", "{}", **{"content-type": "text/plain"}).status == 415
    assert server.send("/api/check", " " * 4_000_001).status == 413
    assert server.send("/../server.py").status == 404


@pytest.mark.parametrize(
    "body",
    ["[", "[]", '{"rules": 1}', '{"rules": "use akari", "clues": {"wall": []}}']
    + ['{"rules": "use akari", "height": 0}', '{"rules": "use akari", "height": 10000000}'],
)
def test_a_bad_request_gets_a_message(server, body):
    (error,) = json.loads(server.send("/api/check", body).read().splitlines()[-1])["errors"]
    assert "bug" not in error["message"]


def test_use_finds_no_file(server, folder):
    (folder / "mine.pzl").write_text(TINY["rules"])
    for name in ("mine", '"mine.pzl"', f'"{folder}/mine"', f'"{folder}/absent"'):
        (error,) = server.ask("check", rules=f"use {name}\n")["errors"]
        assert error["message"].startswith("there is no model called")
    opened = server.ask("open", text=str(folder / "mine.pzl"), rules="use akari")
    assert "draft" not in opened


@on_linux
def test_a_dead_worker_costs_one_message(server):
    answer = started_endless(server)
    for worker in workers(server):
        os.kill(worker, signal.SIGKILL)
    assert "died" in json.loads(answer.read())["errors"][0]["message"]
    assert server.ask("check", **TINY)["verdict"]["status"] == "unique"


@on_linux
def test_a_job_is_stopped_when_the_page_stops_listening(server):
    answer = started_endless(server)
    busy = set(workers(server))
    assert server.ask("check", **TINY)["verdict"]["status"] == "unique"
    answer.close()
    until(lambda: busy - set(workers(server)), seconds=20)


@on_linux
def test_limits_hold_and_no_worker_outlives_the_server():
    with Server("--timeout", "0.5", "--max-memory", "300") as server:
        assert server.ask("check", **ENDLESS)["verdict"]["status"] == "unknown"
        (worker,) = workers(server)
        assert str(1500 << 20) in Path(f"/proc/{worker}/limits").read_text()
    command = Path(f"/proc/{worker}/cmdline")
    until(lambda: not command.exists() or not command.read_text(), seconds=20)


def test_a_taken_port_is_told(server, capsys):
    assert main(["serve", "--port", str(server.port), "--no-browser"]) == 2
    assert "choose another with --port" in capsys.readouterr().err


@pytest.mark.parametrize("genre", ["nonogram", "kakuro", "skyscrapers", "variant-sudoku"])
@pytest.mark.parametrize("edit", ["", "# mine\n"])
def test_a_saved_file_has_the_same_puzzle(server, genre, edit):
    draft = server.ask("example", genre=genre)["draft"]
    saved = server.ask("save", **{**draft, "rules": draft["rules"] + edit}, form="pzl")["file"]
    again, original = pzlc.loads(b64decode(saved["bytes"]).decode()), pzlc.load(example(genre))
    assert again.text() == original.text()
    assert again.solve().answer == original.solve().answer


def test_a_file_of_several_in_utf16(server):
    lines = ["1" + "." * 80, ".2" + "." * 79]
    content = b64encode("\r\n".join(lines).encode("utf-16")).decode()
    opened = server.ask("open", name="two.sdm", bytes=content, level=2)
    assert (opened["count"], opened["draft"]["clues"]["clue"]) == (2, {"r1c2": "2"})


def test_a_board_is_drawn_while_the_model_refuses_its_clues(server):
    rules = 'given n: cells -> int\nexpect size(keys(n)) == 2 else "two"\nfind p: cells -> bool\n'
    found = server.ask("check", rules=rules, clues={"n": {"r1c1": "77"}})
    assert "two" in found["errors"][0]["message"]
    assert ">77<" in found["printed"]["markup"]


@pytest.mark.parametrize("genre", ["akari", "masyu", "shikaku", "hashi", "sudoku"])
def test_hints_start_from_what_was_entered(server, genre):
    draft = server.ask("example", genre=genre)["draft"]
    layers = server.ask("play", **draft)["board"]["layers"]
    answer = {
        f"{number}:{index}": option
        for number, layer in enumerate(layers)
        for index, option in enumerate(layer["answers"][0])
    }
    assert "picture" in server.ask("hint", **draft)["hint"]
    assert server.ask("hint", **draft, entries=answer)["hint"] == {
        "text": "Nothing is left to find."
    }
