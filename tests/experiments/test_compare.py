"""`pzlc compare`: its runs, its statistics, its files and its refusals."""

import csv
import json
import math
import random
import sys
from statistics import geometric_mean
from xml.etree import ElementTree

import pytest

import pzlc
from pzlc.commands import main
from pzlc.comparing import compare
from pzlc.compiler.encodings import connected
from pzlc.experiments import plots as compare_plots
from pzlc.experiments.comparison import Comparison, Run
from pzlc.experiments.statistics import speedup, two_sided_p

PUZZLES = {
    "corner": "2 3\n0 1 0\n1 0 0",
    "=1+1": "2 3\n0 0 0\n0 0 0",
    '\'none,\n"at all"': "2 2\n4 -\n- -",
    "open": "4 4\n- - - -\n- 1 - -\n- - - -\n- - - -",
}
TWO = ["--connected", "topological,doubletree"]


@pytest.fixture
def puzzles(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [json.dumps({"id": name, "problem": text}) for name, text in PUZZLES.items()]
    (tmp_path / "puzzles.jsonl").write_text("\n".join(lines))
    return tmp_path


def command(*more):
    return main(["compare", "context", "puzzles.jsonl", *more])


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def untimed(path):
    return [{key: row[key] for key in row if "seconds" not in key} for row in rows(path)]


@pytest.mark.parametrize(
    ("t", "freedom", "p"),
    [(12.706, 1, 0.05), (9.925, 2, 0.01), (-2.571, 5, 0.05), (1.812, 10, 0.1), (3.373, 120, 0.001)],
)
def test_p_values_match_the_printed_tables(t, freedom, p):
    assert two_sided_p(t, freedom) == pytest.approx(p, rel=2e-3)


def test_the_t_test_on_students_own_data():
    extra_sleep = [1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4]
    found = speedup([math.exp(hours) for hours in extra_sleep])
    assert (found.mean, found.t, found.p) == pytest.approx((math.exp(1.58), 4.0621, 0.002833), 1e-3)


def test_the_bootstrap_interval_is_the_normal_one_on_a_large_sample():
    rng = random.Random(1)
    found = speedup([3 * math.exp(rng.gauss(0, 1)) for _ in range(400)])
    assert found.low < 3 < found.high
    assert math.log(found.high / found.low) == pytest.approx(2 * 1.96 / 20, rel=0.1)


def test_too_little_data_gives_no_test():
    assert speedup([]) is None
    assert speedup([2.0]) == (2.0, None, None, None, None)
    assert speedup([1.0, 1.0]) == (1.0, 1.0, 1.0, None, None)


@pytest.mark.parametrize(
    ("first", "second", "agree"),
    [
        (("unique", "a"), ("unique", "a"), True),
        (("unique", "a"), ("unique", "b"), False),
        (("unique", "a"), ("multiple", "a"), False),
        (("solved", "a"), ("unsolvable", ""), False),
        (("solved", "a"), ("solved", "b"), True),
        (("unique", "a"), ("timeout", ""), True),
    ],
)
def test_what_counts_as_disagreement(first, second, agree):
    comparison = Comparison(["x", "y"])
    comparison._add([Run("p", "", status, answer=answer) for status, answer in (first, second)])
    assert comparison.disagreements == ([] if agree else ["p"])


def test_an_unfinished_run_is_left_out_of_means_and_ratios():
    comparison = Comparison(["x", "y"])
    comparison._add([Run("p", "x", "solved", 8, 30, 1, 7), Run("p", "y", "solved", 2, 10, 1, 1)])
    comparison._add([Run("q", "x", "timeout", 9, 9, 9, 9), Run("q", "y", "solved", 5, 5, 5, 5)])
    x, y = comparison.to_json()["variants"]
    assert (x["timeouts"], y["finished"], y["pairs"], y["means"]["clauses"]) == (1, 2, 1, 10)
    assert (y["speedup"]["total"]["mean"], y["speedup"]["solve"]["mean"]) == (4, 7)
    assert y["reduction"] == pytest.approx({"variables": 4, "clauses": 3})


def test_every_combination_runs_and_the_summary_follows_from_the_csv(puzzles, capsys):
    flags = ["--solver", "cadical,minisat", "--unique", "-o", "runs.csv", "--format", "json"]
    assert command(*TWO, *flags) == 0
    summary, table = json.loads(capsys.readouterr().out), rows("runs.csv")
    assert [row["variant"] for row in table] == 4 * [
        f"connected={method} solver={solver}"
        for method in ("topological", "doubletree")
        for solver in ("cadical", "minisat")
    ]
    assert [row["status"] for row in table[::4]] == ["unique", "unique", "unsolvable", "multiple"]
    assert table[4]["id"] == "'=1+1"
    direct = pzlc.load_model("context").puzzle(PUZZLES["open"])
    options = pzlc.Options(methods={"connected": "doubletree"})
    assert int(table[14]["clauses"]) == direct.solve(options).stats["clauses"]
    times = [float(row["compile_seconds"]) + float(row["solve_seconds"]) for row in table]
    expected = geometric_mean([a / b for a, b in zip(times[::4], times[2::4])])
    assert summary["variants"][2]["speedup"]["total"]["mean"] == pytest.approx(expected)


def test_the_report_names_every_measure(puzzles, capsys):
    assert command(*TWO) == 0
    report = capsys.readouterr().out
    for word in ("timeouts", "compile ms", "solve ms", "conflicts", "propagations", "95% interval"):
        assert word in report


def test_a_faulty_encoding_is_caught(puzzles, capsys, monkeypatch):
    monkeypatch.setitem(connected.METHODS, "lazy", lambda formula, _: formula.clauses.append(()))
    assert command("--connected", "doubletree,lazy") == 70
    assert "disagree on corner, =1+1, open" in capsys.readouterr().err


def test_limits_timeouts_and_bad_puzzles_are_counted_apart(puzzles):
    with open("puzzles.jsonl", "a") as file:
        file.write('\n{"id": "short", "problem": "2 2\\n-"}')
    model = pzlc.load_model("context", limits=pzlc.Limits(clauses=400))
    variants = [pzlc.Options(methods={"connected": "topological"}), pzlc.Options(timeout=1e-9)]
    large, hurried = compare(model, "puzzles.jsonl", variants).to_json()["variants"]
    assert (large["finished"], large["limits"], large["errors"]) == (3, 1, 1)
    assert hurried["timeouts"] >= 3
    assert command(*TWO) == 2


def test_two_jobs_give_the_same_runs(puzzles):
    assert command(*TWO, "-o", "one.csv") == command(*TWO, "-o", "two.csv", "--jobs", "2") == 0
    assert untimed("one.csv") == untimed("two.csv")


def test_resuming_from_any_point_loses_and_repeats_nothing(puzzles, capsys):
    command(*TWO, "-o", "whole.csv")
    whole = (puzzles / "whole.csv").read_bytes()
    for cut in [*range(0, len(whole), 67), len(whole)]:
        (puzzles / "part.csv").write_bytes(whole[:cut])
        capsys.readouterr()
        assert command(*TWO, "-o", "part.csv", "--resume", "--format", "json") == 0
        assert json.loads(capsys.readouterr().out)["puzzles"] == len(PUZZLES)
        assert untimed("part.csv") == untimed("whole.csv")
    assert (puzzles / "part.csv").read_bytes() == whole
    assert command("--connected", "lazy,doubletree", "-o", "part.csv", "--resume") == 2
    assert (puzzles / "part.csv").read_bytes() == whole


def test_a_setting_varies_only_where_it_has_a_use(puzzles, capsys):
    assert command("--amo", "pairwise,bimander", "--bimander-groups", "2,3", "--format=json") == 0
    assert [each["variant"] for each in json.loads(capsys.readouterr().out)["variants"]] == [
        "amo=pairwise",
        "amo=bimander bimander-groups=2",
        "amo=bimander bimander-groups=3",
    ]


def test_plots_are_written_and_names_stay_text(puzzles):
    pytest.importorskip("matplotlib")
    assert command(*TWO, "--cactus", "cactus.svg", "--histogram", "histogram.png") == 0
    assert "connected=doubletree" in "".join(ElementTree.parse("cactus.svg").getroot().itertext())
    assert (puzzles / "histogram.png").read_bytes().startswith(b"\x89PNG")
    name = r"_<b> $\oops$"
    compare_plots.histogram({name: []}, name, "odd.svg")
    assert "".join(ElementTree.parse("odd.svg").getroot().itertext()).count(name) == 2


def test_a_missing_extra_is_reported_before_any_run(puzzles, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert command(*TWO, "--cactus", "cactus.svg", "-o", "runs.csv") == 2
    assert ".[plot]" in capsys.readouterr().err
    assert not (puzzles / "runs.csv").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "two or more variants"),
        (["--loop", "lazy,lazy"], "two or more variants"),
        (["--loop", "lazy,"], "empty item"),
        (["--loop", "lazy,doubltree"], "did you mean `doubletree`"),
        (["--seed", "1,x"], "not a whole number"),
        ([*TWO, "--heuristic", "vsids"], "--heuristic is for cdcl"),
        ([*TWO, "--cactus", "plot.gif"], ".svg or a .png"),
        ([*TWO, "--resume"], "-o FILE"),
        ([*TWO, "-o", "puzzles.jsonl"], "is also an input"),
        ([*TWO, "-o", "missing/runs.csv"], "missing/runs.csv"),
    ],
)
def test_bad_flags_are_refused(puzzles, capsys, flags, message):
    assert command(*flags) == 2
    assert message in capsys.readouterr().err
