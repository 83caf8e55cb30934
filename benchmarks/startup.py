"""How long the command takes, from starting Python to its exit."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MESHES = Path(__file__).parent.parent / "meshes"
WALL, RAFT = str(MESHES / "anchored_wall.toml"), str(MESHES / "raft.toml")
REPEATS = 5


def _seconds(arguments: list[str], folder: Path) -> tuple[float, float]:
    """CPU and elapsed time of one Python process, whose caches are all in `folder`."""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "kernels")}
    # pip writes bytecode when it installs; a checkout may have none.
    environment |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    before, start = os.times(), time.perf_counter()
    subprocess.run([sys.executable, *arguments], cwd=folder, env=environment, check=True, capture_output=True)
    elapsed, after = time.perf_counter() - start, os.times()
    return (
        after.children_user + after.children_system - before.children_user - before.children_system,
        elapsed,
    )


def report() -> str:
    """A row for each command."""
    fembeam = ["-m", "fembeam"]
    floor = ["-c", "import numba, numba.np.arraymath, scipy.sparse.linalg, pydantic.main"]
    commands = {
        "Python importing numba, scipy.sparse and pydantic, for scale": floor,
        "`fembeam --help`": [*fembeam, "--help"],
        "`fembeam run anchored_wall.toml --write json`": [*fembeam, "run", WALL, "--write", "json"],
        "`fembeam run anchored_wall.toml`, with plots and report": [*fembeam, "run", WALL],
        "`fembeam run raft.toml --write json`": [*fembeam, "run", RAFT, "--write", "json"],
        "`fembeam run raft.toml`, with plots and report": [*fembeam, "run", RAFT],
    }
    rows = []
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for label, arguments in commands.items():
            first = _seconds(arguments, folder)[0]
            cpu, elapsed = map(min, zip(*(_seconds(arguments, folder) for _ in range(REPEATS)), strict=True))
            compiling = f"{first:.0f}" if "json" in arguments else ""
            rows.append(f"| {label} | {cpu:.2f} | {elapsed:.2f} | {compiling} |")
    return "\n".join(
        [
            "## Start-up",
            "",
            f"A new process each time, and the least of {REPEATS} runs. The first run of each kind of model "
            "compiles its kernels, and keeps them on disk; the raft's first run here follows the wall's.",
            "",
            "| Command | CPU, s | Elapsed, s | CPU of the first run, s |",
            "|---|---:|---:|---:|",
            *rows,
        ]
    )


if __name__ == "__main__":
    print(report())
