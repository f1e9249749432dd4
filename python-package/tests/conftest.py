import ctypes
import os
import subprocess
import sys
import textwrap
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

ROOT = Path(__file__).parents[2]
UNDER_WINE = sys.platform == "win32" and hasattr(ctypes.cdll.ntdll, "wine_get_version")
PRELUDE = """
import signal
# A job that a script starts in the background would otherwise ignore Ctrl-C.
signal.signal(signal.SIGINT, signal.default_int_handler)
import os, sys, numpy as np, baberuth
"""

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if UNDER_WINE and item.get_closest_marker("processes"):
        pytest.skip("pools of processes hang in wine itself")


@pytest.fixture
def m():
    return (np.random.default_rng(1).random((9, 12)) < 0.4).astype(np.int64)


@pytest.fixture
def real_data():
    folder = Path(os.environ.get("BABERUTH_DATA", ROOT.parent / "shared" / "data"))
    if not folder.exists():
        pytest.skip("the real matrices are not here (BABERUTH_DATA)")
    return folder


@pytest.fixture
def in_fresh_python():
    """Run code in a new process, which a hang cannot hold up for long, and return what it prints."""

    def run(code, **environment):
        script = PRELUDE + textwrap.dedent(code)
        command = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", script]
        done = subprocess.run(
            command, capture_output=True, text=True, timeout=120, env=os.environ | environment
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run


@pytest.fixture
def frame():
    cells = (np.random.default_rng(2).random((14, 16)) < 0.3).astype(np.int64)
    return pd.DataFrame(cells, [f"site{i}" for i in range(14)], [f"sp{j}" for j in range(16)])


@pytest.fixture
def newick():
    """A tree of the frame's species."""
    nodes = [f"sp{j}:{1 + j % 5 / 4}" for j in range(16)]
    while len(nodes) > 1:
        nodes = [*nodes[2:], f"({nodes[0]},{nodes[1]}):{1 + len(nodes) / 7}"]
    return nodes[0] + ";"


@pytest.fixture(scope="module")
def executor():
    with ThreadPoolExecutor(2) if UNDER_WINE else ProcessPoolExecutor(2, get_context("spawn")) as pool:
        yield pool
