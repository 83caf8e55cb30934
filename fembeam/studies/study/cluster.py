"""A Dask cluster as a study's workers."""

import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from fembeam._arrays import Floats
from fembeam.errors import InputError, Problem, SolverError
from fembeam.studies.study.evaluate import evaluate
from fembeam.studies.study.pools import RESUMES, Pool

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 60


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(Problem("scheduler", 'needs Dask; run pip install "fembeam[dask]"')) from None
    remedy = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
    if not isinstance(address, str) or not address.strip():
        # Dask would start a cluster of its own.
        raise InputError(Problem("scheduler", remedy))
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError):
        raise InputError(
            Problem("scheduler", f"no Dask scheduler answers at '{address}'; {remedy}")
        ) from None


@contextmanager
def cluster(address: str) -> Iterator[Pool]:
    """Dask runs a batch again if its worker dies, and workers may join at any time."""
    with _connect(address) as client:
        from distributed import KilledWorker
        from distributed.client import ClosedClientError

        threads, counted = 1, float("-inf")

        def size() -> int:
            nonlocal threads, counted
            if time.monotonic() > counted + 2:
                threads, counted = max(sum(client.nthreads().values()), 1), time.monotonic()
            return threads

        def submit(pickled: bytes, values: Floats) -> Any:
            return client.submit(evaluate, pickled, values, True, pure=False)

        try:
            client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
        except TimeoutError:
            remedy = f"start one with `dask worker {address}`"
            raise InputError(Problem("scheduler", f"the cluster has no workers; {remedy}")) from None
        try:
            yield Pool(submit, size)
        except KilledWorker:
            raise SolverError(
                f"one batch ended several workers; give them more memory, and {RESUMES}"
            ) from None
        except (CancelledError, ClosedClientError, OSError):
            raise SolverError(f"the scheduler at '{address}' was lost; {RESUMES}") from None
