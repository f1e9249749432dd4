"""Splits work on nulls among the workers of an executor."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, as_completed

from baberuth._library.arguments import describe
from baberuth._library.context import Context
from baberuth._library.records import Fields
from baberuth._sampling.source import Source
from baberuth.errors import BaberuthError

Job = Callable[[Source, range, Context], Fields]
"""Makes a part of a test from a range of nulls. It must pickle."""


_FEWEST_PARTS = 8


def parts_held(executor: Executor | None) -> int:
    """Guess how many finished parts may wait to be merged, for the check of memory."""
    return 0 if executor is None else _FEWEST_PARTS


def run_in_parts(
    job: Job, source: Source, n: int, executor: Executor | None, context: Context
) -> Iterator[Fields]:
    """Yield parts that cover the first `n` nulls, in any order."""
    if executor is None:
        yield job(source, range(n), context)
        return
    if not isinstance(executor, Executor):
        raise BaberuthError(
            f"`executor` must be a concurrent.futures.Executor, not {describe(executor)}; "
            "for Dask, pass client.get_executor()"
        )
    source.save(context)
    # Executors do not tell their size, and each part pays for one rebuilt sampler.
    size = -(-n // min(max(n // 100, _FEWEST_PARTS), 128))
    parts = (range(first, min(first + size, n)) for first in range(0, n, size))
    pending = {executor.submit(_run_part, job, source, part, context.threads or 1): part for part in parts}
    done = 0
    try:
        for future in as_completed(pending):
            done += len(pending.pop(future))
            yield future.result()
            context.report(done, n)
    finally:
        for future in pending:
            future.cancel()


def _run_part(job: Job, source: Source, nulls: range, threads: int) -> Fields:
    return job(source, nulls, Context(threads, progress=False))
