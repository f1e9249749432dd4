import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import baberuth
import numpy as np
import pytest
from baberuth import NullSampler, _progress
from numpy.testing import assert_array_equal

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these use fork, signals and /proc")


def test_forked_children_and_theirs_give_the_serial_results(in_fresh_python):
    assert (
        in_fresh_python("""
        import gc, multiprocessing, threading
        m, context = np.eye(8), multiprocessing.get_context("fork")
        sampler, doomed = baberuth.NullSampler(m, seed=1), [baberuth.NullSampler(m)]
        want = sampler[:50]

        def child(depth):
            doomed.clear()
            gc.collect()
            same = (sampler[:50] == want).all() and (baberuth.babe_ruth(m, 50, seed=1) == want).all()
            sys.exit(not (same and (depth == 0 or succeeds(depth - 1))))

        def succeeds(depth):
            process = context.Process(target=child, args=(depth,))
            process.start()
            process.join()
            return process.exitcode == 0

        busy = lambda: baberuth.babe_ruth(m, steps=10**12)
        threading.Thread(target=busy, daemon=True).start()
        print(sum(succeeds(2) for _ in range(20)))
    """)
        == "20"
    )


def test_a_child_that_cannot_recover_gets_an_error(in_fresh_python):
    assert "forked process" in in_fresh_python("""
        import resource
        baberuth.babe_ruth(np.eye(3))
        if os.fork() == 0:
            resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))  # no copy can be written
            try:
                baberuth.babe_ruth(np.eye(3))
            except baberuth.BaberuthError as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
    """)


def test_ctrl_c_stops_every_stage_and_leaves_nothing_running(in_fresh_python):
    assert (
        in_fresh_python("""
        import signal, threading, time, pandas as pd
        small, large, (i, j) = np.eye(30), np.indices((3000, 3000)).sum(0) % 2, np.indices((600, 600))
        stairs, want, stopped = (i + j < 598) | (i + j == 599), baberuth.babe_ruth(small, seed=1), 0
        counts = pd.DataFrame((i * j + i) % 7 + (j == 0)).iloc[:60]
        star = "(" + ",".join(f"{name}:1" for name in counts) + "):0;"
        for stage in 4 * [
            lambda: baberuth.assembly_test(counts, star, bins=np.arange(600) // 30, n=10**6),
            lambda: baberuth.stochasticity(counts, n=10**4),
            lambda: baberuth.NullSampler(stairs, method="trial_swap"),
            lambda: baberuth.babe_ruth(large, steps=10**9),
            lambda: baberuth.null_test(small, n=10**6, steps=10**4),
            lambda: baberuth.count_matrices(((i * j + i + j) % 5 == 0)[:26, :26]),
        ]:
            threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                while True:
                    stage()
            except KeyboardInterrupt:
                stopped += (baberuth.babe_ruth(small, seed=1) == want).all()
        time.sleep(0.5)
        before = time.process_time()
        time.sleep(0.5)
        print(stopped, time.process_time() - before < 0.25)
    """)
        == "24 True"
    )


def test_threads_share_a_sampler(m):
    sampler = NullSampler(m, seed=1)
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(sampler.__getitem__, range(500))), sampler[:500])


def test_the_gil_is_released(in_fresh_python):
    assert (
        in_fresh_python("""
        import threading, time
        endless = threading.Thread(target=lambda: baberuth.babe_ruth(np.eye(9), steps=10**13), daemon=True)
        endless.start()
        time.sleep(0.5)
        print(endless.is_alive())
    """)
        == "True"
    )


def test_default_threads_follow_affinity_and_the_environment(in_fresh_python):
    code = "os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]); print(baberuth.library_info().threads)"
    assert in_fresh_python(code, BABERUTH_THREADS="") == "1"
    assert in_fresh_python(code, BABERUTH_THREADS="5") == "5"


def test_requests_beyond_memory_are_refused(in_fresh_python):
    for request in (
        lambda: baberuth.babe_ruth(np.eye(100), 2**53),
        lambda: NullSampler(np.eye(100))[: 10**12],
        lambda: baberuth.null_test(np.eye(3), n=10**15),
        lambda: baberuth.babe_ruth(np.broadcast_to(True, (10**8, 10**8))),
        lambda: baberuth.pair_test(np.ones((2, 10**6), bool)),
    ):
        with pytest.raises(MemoryError, match="would take"):
            request()
    assert "8 GB" in in_fresh_python("""
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (3 * 10**9, 3 * 10**9))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
        try:
            baberuth.babe_ruth(np.eye(1000), 1000)
        except baberuth.TooLargeError as error:
            print(error, baberuth.babe_ruth(np.eye(3)).sum())
    """)


def test_memory_stays_flat(in_fresh_python):
    growth = in_fresh_python("""
        import resource
        m = np.eye(4)
        def peak_after(calls):
            for _ in range(calls):
                baberuth.babe_ruth(m)
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        print(-peak_after(5000) + peak_after(100_000))
    """)
    assert int(growth) < 8000  # kB


@pytest.mark.parametrize("has_tqdm", [True, False])
def test_long_work_shows_a_bar_only_when_asked(monkeypatch, capsys, has_tqdm):
    monkeypatch.setattr(_progress, "DELAY", 0)
    if not has_tqdm:
        monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    baberuth.null_test(np.eye(9), np.trace, 9)
    assert capsys.readouterr().err == ""
    baberuth.null_test(np.eye(9), np.trace, 9, progress=True)
    assert ("Nulls:" if has_tqdm else "Nulls [=") in capsys.readouterr().err


def test_c_code_can_use_the_installed_header_and_library(tmp_path):
    example, folder = Path(__file__).parents[2] / "bindings/example", Path(baberuth.get_library_path()).parent
    flags = [f"-I{baberuth.get_include()}", f"-L{folder}", "-lbaberuth", f"-Wl,-rpath,{folder}"]
    subprocess.run(["cc", example / "example.c", "-o", tmp_path / "example", *flags], check=True)
    assert subprocess.check_output(tmp_path / "example", text=True) == (example / "expected.txt").read_text()
