"""A Dask cluster on this machine, in good health and in bad."""

import subprocess
import sys
import threading
import time

import pytest
from conftest import until

import pzlc
from pzlc.parallel.jobs import run_jobs

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster():
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    with distributed.LocalCluster(
        n_workers=0,
        processes=False,
        threads_per_worker=3,
        scheduler_kwargs={"dashboard": False},
        **settings,
    ) as cluster:
        yield cluster


def on(cluster, work, items):
    return run_jobs(work, items, scheduler=cluster.scheduler_address, on_death=lambda *_: "lost")


def test_losing_a_worker_loses_nothing(cluster, cli):
    address = cluster.scheduler_address
    start = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host", "127.0.0.1"]
    start += ["--nthreads", "1", "--no-nanny", "--no-dashboard"]
    workers = [subprocess.Popen(start, stderr=subprocess.DEVNULL) for _ in range(2)]
    try:
        cluster.wait_for_workers(2, timeout=120)
        threading.Timer(0.5, workers[0].kill).start()
        assert list(on(cluster, time.sleep, [0.1] * 14)) == [None] * 14
        assert workers[0].wait(60)
        make = ["generate", "sudoku", "--size", "4", "--count", "3", "--seed", "1"]
        assert cli(*make, "--scheduler", address).out == cli(*make).out != ""
    finally:
        for worker in workers:
            worker.kill()
            worker.wait()


def test_a_wait_for_workers_is_announced_and_threads_take_turns(cluster, caplog):
    def span(_):
        start = time.monotonic()
        time.sleep(0.05)
        return start, time.monotonic()

    def rescue():
        until(lambda: "has no workers" in caplog.text)
        cluster.scale(1)

    threading.Thread(target=rescue).start()
    assert list(on(cluster, abs, [-1])) == [1]
    spans = sorted(on(cluster, span, range(6)))
    assert all(before[1] <= after[0] for before, after in zip(spans, spans[1:]))
    assert "--nthreads 1" in caplog.text


def test_a_worker_that_cannot_run_the_work(cluster):
    cluster.scale(1)
    with pytest.raises(pzlc.InputError, match="ModuleNotFoundError.*every worker need pzlc"):
        list(on(cluster, __import__, ["no_such_module"]))


def test_a_lost_scheduler_is_one_clear_error(cluster, tmp_path):
    words = ["generate", "sudoku", "--size", "4", "--seed", "1"]
    command = [sys.executable, "-m", "pzlc", *words, "--scheduler", cluster.scheduler_address]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=tmp_path) as process:
        assert "has no workers" in process.stderr.readline()
        cluster.close()
        said = process.stderr.read().splitlines()
    assert process.returncode == 2 and len(said) == 2 and "went away" in said[0]
