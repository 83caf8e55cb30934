"""Walls against closed forms and against OpenSees."""

from math import pi

import numpy as np
import pytest

from fembeam import analytic

SOLVERS = pytest.mark.parametrize("solver", ["sparse", "banded"])
CLAMP = [{"name": "Base", "level": -10.0, "holds": "both"}]
PINS = [{"name": "Top", "level": 0.0}, {"name": "Toe", "level": -10.0}]


def elastic(kh):
    """A soil that never yields, so that its two faces are one Winkler bed of twice the modulus."""
    layer = {"name": "Bed", "top": 0.0, "gamma": 0.0, "Ka": 0.0, "K0": 1.0, "Kp": 2.0, "kh": kh}
    return {"layer": [layer], "left": {"surcharge": 500.0}, "right": {"surcharge": 500.0}}


@SOLVERS
def test_cantilever_under_a_trapezoid(analyse, solver):
    stage = analyse(solver, layer=[], support=CLAMP, load=[{"pressure": [[0, 3.0], [-10, 11.0]]}]).stages[0]
    exact = analytic.cantilever(-stage.level, length=10, EI=1e5, top=3, base=11)
    for name in ("displacement", "rotation", "moment", "shear"):
        expected = getattr(exact, name)
        assert getattr(stage, name) == pytest.approx(expected, abs=1e-7 * np.abs(expected).max())
    assert (stage.supports[0].force, stage.supports[0].moment) == pytest.approx((-70, 150 + 400 / 3))


def test_convergence_is_of_fourth_order_while_the_soil_is_elastic(analyse):
    errors = []
    for size in (1.0, 0.5, 0.25):
        stage = analyse(**elastic(1e4), load=[{"level": -3.0, "force": 100.0}], mesh={"size": size}).stages[0]
        exact = analytic.finite_beam(-stage.level, length=10, EI=1e5, k=2e4, force=100, at=3)
        errors.append(
            [abs(getattr(stage, name) - getattr(exact, name)).max() for name in ("displacement", "moment")]
        )
    orders = -np.diff(np.log2(errors), axis=0)
    assert orders == pytest.approx(np.full((2, 2), 4.0), abs=0.25)


@SOLVERS
@pytest.mark.parametrize("share", [-2.0, 0.5, 0.99])
def test_beam_column(analyse, solver, share):
    normal = share * pi**2 * 1e5 / 100
    stage = analyse(
        solver, layer=[], support=PINS, load=[{"pressure": [[0, 2.0], [-10, 2.0]], "normal": normal}]
    ).stages[0]
    exact = analytic.beam_column(-stage.level, length=10, EI=1e5, normal_force=normal, load=2)
    assert stage.displacement == pytest.approx(exact.displacement, abs=1e-6 * exact.displacement.max())
    assert stage.moment == pytest.approx(exact.moment, abs=1e-6 * exact.moment.max())
    assert stage.residual < 1e-8


@SOLVERS
@pytest.mark.parametrize("lateral", [0.0, 1.0])
def test_a_column_buckles_under_its_own_weight_at_greenhills_load(analyse, solver, lateral):
    def status(share):
        loads = [{"normal": [[0, 0], [-10, share * 7.8373 * 1e5 / 100]]}, {"level": 0, "force": lateral}]
        return analyse(solver, layer=[], support=CLAMP, load=loads).stages[0].status

    assert (status(0.999), status(1.001)) == ("ok", "buckling")


@SOLVERS
@pytest.mark.parametrize("EI", [1e4, 1e7])
def test_a_cantilever_stands_until_its_rigid_plastic_depth(analyse, solver, EI):
    depth = analytic.rigid_plastic_depth(length=10, gamma=18, Ka=1 / 3, Kp=3)
    stages = [{"right": {"ground": -share * depth}} for share in (0.99, 1.01, 0.5)]
    standing, fallen = analyse(solver, wall={"top": 0, "toe": -10, "EI": EI}, stage=stages).stages
    assert (standing.status, fallen.status) == ("ok", "collapse")
    assert [fallen.mechanism[key] for key in ("kind", "end", "direction")] == ["rotation", "top", "right"]
    assert -10 < fallen.mechanism["level"] < -9


def test_sections_and_acting_width(analyse):
    wall, section = {"top": 0, "toe": -10, "EI": 1e5, "width": 2.0}, [{"top": 0, "bottom": -4, "EI": 2e4}]
    result = analyse(wall=wall, section=section, layer=[], support=CLAMP, load=[{"level": 0, "force": 3.0}])
    assert result.stages[0].displacement[0] == pytest.approx(4**3 / 2e4 + (10**3 - 4**3) / 1e5)
    assert (result.stages[0].moment[-1], result.units["moment"]) == (pytest.approx(-60), "kNm")


def test_a_moment_steps_the_diagram_up_and_a_rotational_spring_resists_it(analyse):
    spring = [{"name": "Base", "level": -10, "stiffness": 1e3, "rotational_stiffness": 4e4}]
    stage = analyse(layer=[], spring=spring, load=[{"level": -4, "moment": 8.0}]).stages[0]
    assert stage.moment[stage.level == -4] == pytest.approx([0, 8], abs=1e-8)
    assert (stage.rotation[-1], stage.supports[0].moment) == pytest.approx((8 / 4e4, -8))


@SOLVERS
@pytest.mark.parametrize("size", [0.5, 0.0025])
def test_prescribed_displacement(analyse, solver, size):
    loads = [{"level": 0, "displacement": 0.02}]
    stage = analyse(solver, layer=[], support=CLAMP, load=loads, mesh={"size": size}).stages[0]
    assert stage.reactions[0].force == pytest.approx(3 * 1e5 * 0.02 / 10**3, rel=1e-5)
    assert stage.residual < 1e-6


def test_soil_that_moves_takes_the_wall_with_it(analyse):
    stage = analyse(**elastic(1e4), load=[{"soil_displacement": [[0, 0.01], [-10, 0.0]]}]).stages[0]
    assert stage.displacement == pytest.approx(0.01 + 0.001 * stage.level, abs=1e-10)


@SOLVERS
def test_the_anchored_wall_follows_opensees_in_every_stage(analyse, anchored, solver):
    try:
        from benchmarks.peers.wall_opensees import run_wall
    except (ImportError, RuntimeError) as error:
        pytest.skip(f"OpenSeesPy is not available: {error}")
    run_wall(400, details=(peer := {}))
    for stage, u, moment in zip(analyse(solver, **anchored).stages, peer["u"], peer["moment"], strict=True):
        depth = np.linspace(0, 20, 401)
        assert np.interp(depth, -stage.level, stage.displacement) == pytest.approx(
            u, abs=0.003 * abs(u).max()
        )
        ours = abs(np.interp(depth[:-1], -stage.level, stage.moment))
        assert ours == pytest.approx(moment, abs=0.003 * moment.max())


def test_the_default_mesh_gives_the_peaks_of_a_fine_opensees_run(analyse, anchored):
    del anchored["mesh"]
    stages = analyse(**anchored).stages
    displacements, moments = [2.907, 0.483, 5.518, 5.518, 11.635], [20.13, 27.96, 88.70, 88.70, 141.60]
    assert [1e3 * abs(stage.displacement).max() for stage in stages] == pytest.approx(
        displacements, rel=0.003
    )
    assert [abs(stage.moment).max() for stage in stages] == pytest.approx(moments, rel=0.003)
