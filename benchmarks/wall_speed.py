"""`fembeam.solve` on the anchored wall beside OpenSeesPy, and how its cost grows."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import fembeam
from benchmarks.peers.wall_opensees import run_wall

MODEL = Path(__file__).parent.parent / "meshes" / "anchored_wall.toml"
SOLVERS = ("sparse", "banded")


def _seconds(work: Callable[[], Any], repeats: int) -> float:
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def _race(works: list[Callable[[], Any]], elements: int = 200, rounds: int = 15) -> list[float]:
    """Median CPU seconds of the peer, then of each work. They take turns, so all meet the same machine."""
    repeats = []
    for work in works:
        work()
        repeats.append(max(1, round(0.03 / max(_seconds(work, 3), 1e-4))))
    times = [
        [run_wall(elements)[2], *(_seconds(work, count) for work, count in zip(works, repeats, strict=True))]
        for _ in range(rounds)
    ]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def _in_small_digs(model: Any, stages: int) -> Any:
    """The same wall, with each dig cut into equal lifts so that there are `stages` in all."""
    table, ground, lifts = model.to_dict(), 0.0, (stages - 2) // 3
    split = []
    for stage in table["stage"]:
        if "right" in stage:
            levels = np.linspace(ground, ground := stage["right"]["ground"], lifts + 1)[1:]
            split += [{"right": {"ground": float(level)}} for level in levels]
        else:
            split.append(stage)
    return fembeam.WallModel.from_dict(table | {"stage": split})


def _peaks(result: Any) -> Any:
    return np.array([(abs(stage.displacement).max(), abs(stage.moment).max()) for stage in result.stages])


def _peer_peaks(elements: int) -> Any:
    details: dict[str, Any] = {}
    run_wall(elements, details=details)
    return np.column_stack([abs(details["u"]).max(axis=1), details["moment"].max(axis=1)])


def _to_accuracy(model: Any, tolerance: float) -> str:
    """Each program on its coarsest mesh from which on all peaks are within `tolerance` of converged."""
    counts = list(range(40, 841, 40))

    def coarsest(peaks: Callable[[int], Any]) -> int:
        converged = peaks(1200)  # OpenSees no longer converges at 1,600
        errors = [abs(peaks(count) / converged - 1).max() for count in counts]
        return next(count for i, count in enumerate(counts) if max(errors[i:]) < tolerance)

    def meshed(count: int) -> Any:
        return fembeam.replace(model, {"mesh.size": 20 / count})

    ours, theirs = (
        coarsest(lambda count: _peaks(fembeam.solve(meshed(count), "banded"))),
        coarsest(_peer_peaks),
    )
    peer, sparse, banded = _race([partial(fembeam.solve, meshed(ours), solver) for solver in SOLVERS], theirs)
    return (
        f"To bring each stage's peak displacement and moment within {tolerance:.1%} of converged, OpenSeesPy "
        f"needs {theirs} elements and {1e3 * peer:.1f} ms. fembeam needs {ours} elements, and "
        f"{1e3 * sparse:.2f} ms sparse ({peer / sparse:.1f} times) or {1e3 * banded:.2f} ms banded "
        f"({peer / banded:.0f} times)."
    )


def report() -> str:
    model = fembeam.load(MODEL)
    variants = [model, fembeam.replace(model, {"mesh.size": 0.01}), _in_small_digs(model, 50)]
    peer, *times = _race([partial(fembeam.solve, each, solver) for solver in SOLVERS for each in variants])
    rows = [
        f"| `{solver}` | {1e3 * base:.2f} | {peer / base:.1f} | {fine / base:.1f} | {staged / base:.1f} |"
        for solver, (base, fine, staged) in zip(SOLVERS, (times[:3], times[3:]), strict=True)
    ]
    difference = abs(_peaks(fembeam.solve(model)) / _peer_peaks(200) - 1).max()
    table = "\n".join(rows)
    return f"""## One wall

`fembeam.solve` on `meshes/anchored_wall.toml` (200 elements, five stages), from a loaded model to its
result objects, with the kernels warm. OpenSeesPy builds, solves and reads the same wall in
{1e3 * peer:.1f} ms. Times are medians of CPU time over runs that take turns. The two programs' peak
displacements and moments differ by at most {difference:.2%} in any stage.

| Solver | ms | Times OpenSeesPy | Cost of ten times the elements | Cost of ten times the stages |
|---|---:|---:|---:|---:|
{table}

{_to_accuracy(model, 0.001)}
"""


if __name__ == "__main__":
    print(report())
