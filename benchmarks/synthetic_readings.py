"""Writes the synthetic readings in meshes/: computed deflections with seeded noise.

python -m benchmarks.synthetic_readings
"""

from pathlib import Path

import numpy as np

from fembeam import analytic
from fembeam._arrays import Floats

ROOT = Path(__file__).parent.parent
DEPTH = np.arange(41) / 2
STAGES = ("Dig to -2", "Stress the anchor", "Dig to -6", "Place the strut", "Dig to -9")
PLATE = {"height": 1.25, "EI": 210e6 * 0.005**3 / 12, "P1": 1.0, "P2": 3.0, "k": 2.0}


def opensees_deflections(kh: float) -> Floats:
    """[stage, DEPTH] displacements (m) of meshes/anchored_wall.toml with this kh, by OpenSeesPy."""
    from benchmarks.peers import wall_opensees

    usual, wall_opensees.K_SOIL = wall_opensees.K_SOIL, kh
    details: dict[str, Floats] = {}
    try:
        wall_opensees.run_wall(400, details=details)
    finally:
        wall_opensees.K_SOIL = usual
    return details["u"][:, ::10]


def _save(name: str, title: str, heading: str, columns: list[Floats], form: list[str]) -> None:
    table = np.column_stack(columns) + 0.0
    np.savetxt(ROOT / name, table, form, ",", header=f"# {title}\n{heading}", comments="")


def main() -> None:
    """Write every file."""
    random, exact = np.random.default_rng(0), 1e3 * opensees_deflections(12_000)
    origin = "anchored_wall.toml with kh = 12000 in OpenSeesPy"
    names = [f"{name} (mm)" for name in STAGES]
    _save(
        "benchmarks/reference/anchored_wall_opensees.csv",
        f"Computed: {origin}; 400 elements",
        ",".join(["Depth (m)", *names]),
        [DEPTH, *exact],
        ["%.1f"] + 5 * ["%.5f"],
    )
    read = exact + 0.1 * random.normal(size=exact.shape)
    _save(
        "meshes/anchored_wall_surveys.csv",
        f"Synthetic: {origin}; 0.1 mm of noise",
        ",".join(["Depth (m)", names[0], names[2]]),
        [DEPTH, read[0], read[2]],
        ["%.1f", "%.2f", "%.2f"],
    )
    _save(
        "meshes/anchored_wall_readings.csv",
        f"Synthetic: the last stage of {origin}; 0.1 mm of noise",
        "level_m,displacement_mm",
        [-DEPTH, read[4]],
        ["%.1f", "%.2f"],
    )

    # A crooked casing, read by a 500 mm probe in units of 25000 sin θ, with a bias that differs by survey.
    casing = np.cumsum(8 * random.normal(size=40)) + 60
    passes = [
        bias + sign * (casing + change) + 1.5 * random.normal(size=40)
        for bias, change in ((6, 0.0), (-4, -np.diff(exact[4]) / 0.02))
        for sign in (1, -1)
    ]
    _save(
        "meshes/anchored_wall_probe.csv",
        f"Synthetic: raw readings of the last stage of {origin}; 0.02 mm a unit",
        "Depth (m),A0 base,A180 base,A0,A180",
        [DEPTH[:-1], *np.round(passes)],
        ["%.1f"] + 4 * ["%d"],
    )

    x = np.linspace(0, 1.25, 11)
    _save(
        "meshes/steel_plate_readings.csv",
        "Synthetic: the exponential closed form with P1 = 1 kPa; P2 = 3 kPa; k = 2 per m; 0.01 mm of noise",
        "height_m,displacement_mm",
        [x, 1e3 * analytic.exponential_cantilever(x, **PLATE).deflection + 0.01 * random.normal(size=11)],
        ["%.3f", "%.3f"],
    )


if __name__ == "__main__":
    main()
