"""The whole `fembeam study` command beside OpenSeesPy: cost per sample, a second core, and memory."""

import csv
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.peers import wall_opensees as peer

MESHES = Path(__file__).parent.parent / "meshes"
SOIL = {"layer.Sand.kh": 0.3, "layer.Sand.phi": 0.07}
FEW, MANY, COMPARED = 20_000, 200_000, 40


class Cost(NamedTuple):
    """Seconds of CPU and of the clock, peak megabytes, and the peer's CPU seconds for one analysis."""

    cpu: float
    elapsed: float
    memory: float
    peer: float


def _peer_seconds() -> float:
    return statistics.median(peer.run_wall()[2] for _ in range(15))


def _study(folder: Path, samples: int, *options: str, vary: dict[str, float] = SOIL) -> Cost:
    """One run of the command in a new process. The peer is timed just before and after it."""
    text = (MESHES / "anchored_wall.toml").read_text("utf-8") + f"\n[study]\nsamples = {samples}\nseed = 1\n"
    for path, cov in vary.items():
        text += f'[[study.vary]]\nparameter = "{path}"\ndistribution = "lognormal"\ncov = {cov}\n'
    (folder / "wall.toml").write_text(text, "utf-8")
    # A child's peak memory starts from its parent's, so this process imports nothing of fembeam.
    command = [sys.executable, "-m", "fembeam", "study", "wall.toml", *options]
    before, start = _peer_seconds(), time.perf_counter()
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    elapsed = time.perf_counter() - start
    if status:
        raise RuntimeError(f"{' '.join(command)} failed")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return Cost(usage.ru_utime + usage.ru_stime, elapsed, megabytes, (before + _peer_seconds()) / 2)


def _largest_difference(folder: Path) -> float:
    """Of the peak displacement and moment, between the first samples and the peer with the same soil."""
    with (folder / "results/wall/samples.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row, _ in zip(csv.DictReader(file), range(COMPARED), strict=False)]
    constants: dict[str, Any] = vars(peer)
    original, differences = dict(constants), []
    for row in rows:
        sine = math.sin(math.radians(float(row["layer.Sand.phi [°]"])))
        constants.update(KA=(1 - sine) / (1 + sine), K0=1 - sine, KP=(1 + sine) / (1 - sine))
        constants.update(K_SOIL=float(row["layer.Sand.kh [kN/m³]"]))
        displacement, moment, _ = peer.run_wall()
        differences += [float(row["displacement [m]"]) / displacement, float(row["moment [kNm/m]"]) / moment]
    constants.update(original)
    return max(abs(ratio - 1) for ratio in differences)


def _row(label: str, samples: int, cost: Cost) -> str:
    each = cost.cpu / samples
    return (
        f"| {label} | {samples:,} | {cost.cpu:.1f} | {cost.elapsed:.1f} | {1e3 * each:.3f} | "
        f"{cost.peer / each:.0f} | {cost.memory:.0f} |"
    )


def report() -> str:
    """Each run, and what follows from them."""
    one, no_plots = ("--workers", "1"), ("--write", "json,csv")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        _study(folder, 100, *one)  # This compiles the kernels.
        difference = _largest_difference(folder)
        bare, few = (min(_study(folder, FEW, *one, *write) for _ in range(5)) for write in (no_plots, ()))
        many = _study(folder, MANY, *one)
        two = _study(folder, MANY, "--workers", "2")
        general = _study(folder, FEW // 4, *one, vary={**SOIL, "wall.EI": 0.1})
    added = (many.cpu - few.cpu) / (MANY - FEW)
    rows = [
        _row("One core, no plots or report", FEW, bare),
        _row("One core", FEW, few),
        _row("One core", MANY, many),
        _row("Two cores", MANY, two),
        _row("One core, EI varies too", FEW // 4, general),
    ]
    table = "\n".join(rows)
    return f"""## Studies

`fembeam study` on `meshes/anchored_wall.toml` (200 elements, five stages), with lognormal `kh` and `phi`.
Each row is a new process, from its start to its exit: imports, sampling, analyses, samples.csv, statistics,
plots and the report. The first two rows are the best of five runs.
OpenSeesPy is timed beside each run for one analysis and nothing else, about
{1e3 * many.peer:.1f} ms of CPU. On {COMPARED} samples, the two programs' peak displacements and moments
differ by at most {difference:.2%}.

| Run | Samples | CPU, s | Elapsed, s | CPU a sample, ms | Times OpenSeesPy | Peak memory, MB |
|---|---:|---:|---:|---:|---:|---:|
{table}

- Each further sample costs {1e3 * added:.3f} ms: {many.peer / added:.0f} times OpenSeesPy.
- A run also has a fixed cost of {few.cpu - FEW * added:.1f} s,
  of which plots and the report are {few.cpu - bare.cpu:.1f} s.
- Ten times the samples take {many.cpu / few.cpu:.1f} times the CPU,
  and {many.memory / few.memory:.2f} times the memory.
- The second core makes {MANY:,} samples {many.elapsed / two.elapsed:.2f} times as fast by the clock.
"""


if __name__ == "__main__":
    print(report())
