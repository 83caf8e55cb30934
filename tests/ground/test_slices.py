"""The horizontal slice method: equilibrium, Rankine, and the published table."""

import numpy as np
import pytest

from benchmarks.line_load_thrust import cases
from fembeam import InputError
from fembeam.calculators import horizontal_slices


def test_the_published_table():
    table = cases()
    assert len(table) == 24
    for row, *results in table:
        for result in results:
            if "d_m" in row:
                assert result.thrust == pytest.approx(row["wedge_thrust"], rel=0.002)
                assert result.angle == pytest.approx(row["wedge_angle_deg"], abs=0.06)
            else:
                assert result.thrust == pytest.approx(row["published_thrust"], abs=0.2)
                assert result.angle == pytest.approx(row["published_angle_deg"], abs=0.2)


@pytest.mark.parametrize("c", [0, 10])
def test_a_smooth_wall_has_rankines_pressure(c):
    result = horizontal_slices(10, gamma=20, phi=30, delta=0, c=c)
    assert result.pressure == pytest.approx(20 * result.depth / 3 - 2 * c / 3**0.5, abs=1e-4)
    assert result.angle == pytest.approx(60, abs=1e-4)
    assert result.Kaq == 0


def test_wall_friction_raises_the_resultant():
    assert horizontal_slices(10, gamma=20, phi=20, delta=10).resultant_height == pytest.approx(
        3.69, abs=0.005
    )


def test_kaq_is_the_loads_share():
    result = horizontal_slices(10, gamma=20, phi=20, delta=10, line_load=100, distance=4)
    assert result.Kaq == pytest.approx((506.5 - 446.7) / 1000, abs=1e-4)
    assert horizontal_slices(10, gamma=20, phi=20, delta=10, line_load=100, distance=25).Kaq < 1e-12


@pytest.mark.parametrize("ratio", [0, 0.1, 0.4, -0.03])
def test_every_slice_is_in_equilibrium(ratio):
    count, height, c = 2000, 10, 8
    result = horizontal_slices(
        height, gamma=20, phi=28, delta=14, c=c, line_load=100, distance=3, shear_ratio=ratio, slices=count
    )
    a, step = np.radians(result.angle), height / count
    width = np.linspace(height, 0, count + 1) / np.tan(a)
    middle = (width[1:] + width[:-1]) / 2
    V, N, P = result.vertical, result.normal, result.pressure * step
    S = N * np.tan(np.radians(28)) + c * step / np.sin(a)
    W, friction, lift = 20 * middle * step, P * np.tan(np.radians(14)), N * np.cos(a) + S * np.sin(a)
    assert (V[0], V[-1]) == pytest.approx((100, 0))
    assert P - N * np.sin(a) + S * np.cos(a) - ratio * np.diff(V) == pytest.approx(0, abs=1e-9)
    assert W - np.diff(V) - friction - lift == pytest.approx(0, abs=1e-9)
    # About the wall at mid-height. Lumping each force at the middle of a thin slice is nearly exact,
    # except at the very foot, where the pressure is not smooth.
    moment = -np.diff(V * width / 2) + W * middle / 2 + ratio * (V[1:] + V[:-1]) * step / 2 - lift * middle
    assert np.abs(moment[:-40]).max() < 1e-6 * np.abs(lift * middle).max()
    assert result.resultant_height == pytest.approx(P @ (height - result.depth) / P.sum(), rel=1e-4)


def test_the_shear_ratio_moves_the_thrust_and_keeps_its_size():
    results = [horizontal_slices(10, gamma=20, phi=30, delta=10, shear_ratio=r) for r in (0, 0.1, 0.3)]
    assert [result.thrust for result in results] == pytest.approx([308.47] * 3, abs=0.01)
    assert np.all(np.diff([result.resultant_height for result in results]) > 0.5)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"shear_ratio": -0.6}, "shear_ratio"),
        ({"line_load": 10}, "distance"),
        ({"phi": 0, "delta": 0}, "phi"),
    ],
)
def test_what_has_no_answer_is_refused(arguments, named):
    with pytest.raises(InputError, match=f"^{named}"):
        horizontal_slices(10, **{"gamma": 20, "phi": 30, "delta": 10, **arguments})
