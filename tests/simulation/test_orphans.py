"""The runner's workers do not outlive it."""

import contextlib
import subprocess
import sys

import psutil

SCRIPT = """
import time
from cointeig.simulation.cells import Cell
from cointeig.simulation.runner import run

def design(rng):
    return 0

def measure(sample):
    print("working", flush=True)
    time.sleep(600)

run(measure, [Cell(design)], replications=1, seed=0, workers=2)
"""


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_busy_and_idle_workers_end_when_the_run_is_killed():
    command = [sys.executable, "-c", SCRIPT]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as parent:
        try:
            assert parent.stdout.readline() == "working\n"
            children = psutil.Process(parent.pid).children(recursive=True)
        finally:
            parent.kill()
    assert len(children) >= 2
    try:
        for _ in range(600):
            if all(map(has_ended, children)):
                break
            psutil.wait_procs(children, timeout=0.1)
        assert all(map(has_ended, children))
    finally:
        for child in children:
            with contextlib.suppress(psutil.NoSuchProcess):
                child.kill()
