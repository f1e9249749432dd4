"""Splits work on nulls among the workers of an executor."""

import contextlib
import pickle
import re
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, as_completed
from typing import Any, TypeVar

from baberuth._library.arguments import describe
from baberuth._library.context import Context
from baberuth._library.records import Fields
from baberuth._sampling.source import Source
from baberuth.errors import BaberuthError

Job = Callable[[Source, range, Context], Fields]
"""Makes a part of a test from a range of nulls. It must pickle."""


_Share = TypeVar("_Share")
_FEWEST_PARTS = 8


def parts_held(executor: Executor | None) -> int:
    """Check the executor, and guess how many parts may wait to be merged, for the check of memory."""
    if executor is not None and not isinstance(executor, Executor):
        raise BaberuthError(
            f"`executor` must be a concurrent.futures.Executor, not {describe(executor)}; "
            "for Dask, pass client.get_executor()"
        )
    return 0 if executor is None else _FEWEST_PARTS


@contextlib.contextmanager
def sending_function() -> Iterator[None]:
    """Explain the errors of workers that need the user's function, which has already worked here."""
    remedy = "define it in a module that the workers can import, or use Dask, loky or threads"
    try:
        yield
    except BrokenExecutor as cause:
        raise BaberuthError(
            "a worker stopped, most likely because it could not import the statistic: a process pool cannot "
            f"see a function from a notebook or a prompt; {remedy}"
        ) from cause
    except (pickle.PicklingError, AttributeError, TypeError) as cause:
        if not re.search("pickle|local object", str(cause)):
            raise
        raise BaberuthError(f"the statistic cannot be sent to the workers ({cause}); {remedy}") from cause
    except BaberuthError as error:
        if not re.search(r"(Name|Import|ModuleNotFound)Error\(", str(error)):
            raise
        raise BaberuthError(
            f"{error}; the workers lack what this session has imported or defined, so import it inside the "
            "function, or pass it in with functools.partial"
        ) from error


def map_shares(
    job: Callable[[list[Any], range], _Share], items: list[Any], numbers: range, executor: Executor | None
) -> Iterator[_Share]:
    """Yield the job's result for a few shares of some numbered items, in order."""
    size = -(-len(items) // (parts_held(executor) or 1))
    shares = [slice(first, first + size) for first in range(0, len(items), size)]
    run = map if executor is None else executor.map
    return iter(run(job, [items[share] for share in shares], [numbers[share] for share in shares]))


def run_in_parts(job: Job, source: Source, n: int, executor: Executor, context: Context) -> Iterator[Fields]:
    """Yield parts that cover the first `n` nulls, in any order."""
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
