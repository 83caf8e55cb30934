"""The time for every public D-Sheet Piling project in one `fembeam run`, and what wedges cost."""

import os
import subprocess
import tempfile
import time
from pathlib import Path

import fembeam
from benchmarks.dsheet_score import ABSENT, COMMAND, FOLDER

EXAMPLE = Path(__file__).parent.parent / "meshes" / "wall_beside_road.toml"


def _run(files: list[Path], solver: str) -> tuple[float, float]:
    """CPU and wall-clock seconds, from starting Python to the last results.json."""
    with tempfile.TemporaryDirectory() as out:
        arguments = ["run", *map(str, files), "--out", out, "--write", "json", "--solver", solver]
        before, start = os.times(), time.perf_counter()
        subprocess.run([*COMMAND, *arguments], capture_output=True, check=False)
        after, elapsed = os.times(), time.perf_counter() - start
        if len(list(Path(out).glob("*/results.json"))) != len(files):
            raise RuntimeError("a project gave no results")
    return sum(after[2:4]) - sum(before[2:4]), elapsed


def _solve_time(model: fembeam.Model) -> float:
    """Milliseconds of CPU for one banded solve: the best of five batches."""
    batches = []
    for _ in range(5):
        start = time.process_time()
        for _ in range(20):
            fembeam.solve(model, "banded")
        batches.append((time.process_time() - start) / 20)
    return 1e3 * min(batches)


def report() -> str:
    """The section of docs/performance.md."""
    files = sorted((FOLDER / "cases").glob("*.shi"))
    if not files:
        raise FileNotFoundError(ABSENT)
    rows = ""
    for solver in ("sparse", "banded"):
        cpu, elapsed = min(_run(files, solver) for _ in range(3))
        rows += f"| {solver} | {cpu:.1f} | {elapsed:.1f} |\n"
    return f"""## D-Sheet Piling projects and trial wedges

All {len(files)} public projects in one `fembeam run --write json`, from start to exit, with
the kernels compiled already. The best of three runs.

| Solver | CPU, s | Wall clock, s |
|---|---|---|
{rows}
`meshes/{EXAMPLE.name}` has three stages, three layers, a slope, a berm and two surcharges, with converged
wedges on both sides. One banded solve takes {_solve_time(fembeam.load(EXAMPLE)):.1f} ms of CPU.
"""


if __name__ == "__main__":
    print(report())
