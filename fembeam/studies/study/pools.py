"""Workers on this machine."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, NamedTuple

from fembeam._arrays import Floats
from fembeam.errors import SolverError
from fembeam.studies.study.evaluate import evaluate

_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
RESUMES = "run the same command again to resume"


class Pool(NamedTuple):
    """`submit(pickled, values)` gives a future of `evaluate`. `size()` is how many can run at once."""

    submit: Callable[[bytes, Floats], Any]
    size: Callable[[], int]


@contextmanager
def threads(count: int) -> Iterator[Pool]:
    """For compiled work, which releases the interpreter's lock."""
    executor = ThreadPoolExecutor(count)
    try:
        yield Pool(lambda *batch: executor.submit(evaluate, *batch), lambda: count)
    finally:
        executor.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """In a worker process: leave Ctrl-C to the parent, and end if the parent is killed."""

    def watch(parent: int) -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, args=(os.getppid(),), daemon=True).start()


@contextmanager
def processes(count: int) -> Iterator[Pool]:
    """For other work. Unlike multiprocessing, loky does not run the user's script again in each worker."""
    from loky import ProcessPoolExecutor

    environment = dict.fromkeys(_THREAD_VARIABLES, "1")
    executor = ProcessPoolExecutor(count, initializer=_serve_parent, env=environment)
    try:
        yield Pool(lambda *batch: executor.submit(evaluate, *batch), lambda: count)
    except BrokenExecutor:
        raise SolverError(
            f"a worker was ended, perhaps for lack of memory; {RESUMES}, with fewer --workers"
        ) from None
    finally:
        executor.shutdown(kill_workers=True)
