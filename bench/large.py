"""Measures large matrices from Python. Usage: large.py <measurement> [arguments]. It prints JSON."""

import contextlib
import itertools
import json
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import baberuth
import numpy as np
from baberuth.typing import Model
from python_peers import median_time
from scipy.sparse import csr_array, load_npz


def memory(field: str) -> float:
    status = Path("/proc/self/status")
    return (
        1024 * float(re.findall(rf"{field}:\s*(\d+)", status.read_text())[0]) if status.exists() else np.nan
    )


def skewed(presences: int) -> Any:
    """A matrix with ten presences to a row and a hundred to a column, on average."""
    rng, rows, cols = np.random.default_rng(1), presences // 10, presences // 100

    def lines(count: int) -> Any:
        weights = rng.lognormal(0, 1, count)
        return rng.permutation(
            np.repeat(np.arange(count, dtype=np.int32), rng.multinomial(presences, weights / weights.sum()))
        )

    return csr_array((np.ones(presences, bool), (lines(rows), lines(cols))), (rows, cols))


def sparse(presences: str) -> dict[str, float]:
    m = skewed(int(presences))
    if Path("/proc/self/clear_refs").exists():
        Path("/proc/self/clear_refs").write_text("5")
    started = time.perf_counter()
    sampler = baberuth.NullSampler(m, seed=1, output="sparse")
    sampler[0]
    whole, peak = time.perf_counter() - started, memory("VmHWM")
    short = baberuth.NullSampler(m, seed=1, output="sparse", steps=20)
    keys = np.random.default_rng(1).permutation(np.ravel_multi_index(m.nonzero(), m.shape))
    return {
        "presences": m.nnz,
        "seconds": whole,
        "peak": peak,
        "steps": sampler.steps or 0,
        "round": median_time(lambda: short[0]) / 20,
        "sort": median_time(lambda: np.sort(keys)),
    }


def graph(file: str, model: Model) -> dict[str, float]:
    m, started = load_npz(file), time.perf_counter()
    baberuth.shuffle_matrix(m, model=model, seed=1)
    seconds = time.perf_counter() - started
    baberuth.null_test(m, ["transitivity", "assortativity"], 2, model=model, seed=1)
    return {"seconds": seconds, "peak": memory("VmHWM")}


def scaling() -> dict[str, float]:
    rng = np.random.default_rng(1)
    large, medium = rng.integers(2, size=(10_000, 10_000), dtype=np.uint8), rng.integers(2, size=(400, 900))
    one, other, two = (baberuth.NullSampler(large, seed=1, threads=threads) for threads in (1, 1, 2))

    def many(n: int, threads: int) -> Callable[[], object]:
        return lambda: baberuth.null_test(medium, "perturbation", n, threads=threads)

    def ratios(times: int, *works: Callable[[], object]) -> list[float]:
        """The first's time over each other's. They take turns, so that all meet the same noise."""
        turns = [[median_time(work, 1) for work in works] for _ in range(times)]
        first, *others = np.median(turns, axis=0)
        return [float(first / seconds) for seconds in others]

    with ThreadPoolExecutor(1) as helper:

        def side_by_side() -> object:
            theirs = helper.submit(lambda: other[0])
            return one[0], theirs.result()

        shared, apart = ratios(21, lambda: one[0], lambda: two[0], side_by_side)
    return {
        "single": shared,
        "ceiling": 2 * apart,
        "many": ratios(15, many(2000, 1), many(2000, 2))[0],
        "ten_times_n": ratios(5, many(5000, 2), many(500, 2))[0],
    }


def strata() -> float:
    """The time for 120,000 strata of two rows over that for 12,000."""
    m = np.random.default_rng(1).random((240_000, 10)) < 0.4

    def seconds(rows: int) -> float:
        return median_time(lambda: baberuth.babe_ruth(m[:rows], strata=np.arange(rows) // 2, seed=1), 1)

    return float(np.median([seconds(240_000) / seconds(24_000) for _ in range(5)]))


def interrupts() -> float:
    """The longest wait after a real SIGINT, at several moments in each kind of work."""
    # A job that a script starts in the background ignores the signal, and would never end.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    rng, thin, waits = np.random.default_rng(1), skewed(10**7), []
    large, hard = rng.integers(2, size=(10_000, 10_000), dtype=np.uint8), rng.integers(2, size=(16, 18))
    stages: list[Callable[[], object]] = [
        lambda: baberuth.null_test(large, "c_score"),
        lambda: baberuth.NullSampler(thin),
        lambda: baberuth.pair_test(large[:50, :2000], 100_000),
        lambda: baberuth.pair_test(large[:50, :2000], 99, adjust="westfall_young"),
        lambda: baberuth.null_test(hard, n=10**7),
        lambda: baberuth.count_matrices(hard),
    ]
    for stage, delay in itertools.product(stages, [0.02, 0.1, 0.3, 0.7, 1.5]):
        # Another process sends it, since a thread here would wait for the GIL.
        sender = (
            f"import os, time; time.sleep({delay}); print(time.time(), flush=True); os.kill({os.getpid()}, 2)"
        )
        with subprocess.Popen([sys.executable, "-c", sender], stdout=subprocess.PIPE) as process:
            try:
                while True:
                    with contextlib.suppress(baberuth.TooLargeError):
                        stage()
            except KeyboardInterrupt:
                waits.append(time.time() - float(process.communicate()[0]))
    return max(waits)


def small_call() -> float:
    m = np.random.default_rng(1).integers(2, size=(13, 17))
    return median_time(lambda: [baberuth.babe_ruth(m) for _ in range(1000)]) / 1000


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](*sys.argv[2:])))
