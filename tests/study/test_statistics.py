"""A study's figures, against closed forms and against its own samples.csv."""

import tracemalloc

import numpy as np
import pytest
from scipy import optimize, stats

import fembeam
from fembeam import analytic
from fembeam.model.paths import replace
from fembeam.studies.study.plan import plan
from fembeam.studies.study.ranks import Ranks
from fembeam.studies.study.summary import SHARES, interval, summarise

PHI, KH = "layer.Sand.phi [°]", "layer.Sand.kh [kN/m³]"


@pytest.fixture(scope="module")
def done(wall, uncertain, read_samples, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    limit = [{"quantity": "displacement", "value": 0.1}]
    result = fembeam.study(wall(samples=3000, seed=2, vary=uncertain, limit=limit), folder)
    return result, read_samples(folder)


def column(rows, name):
    return np.array([float(row[name] or "inf") for row in rows])


def critical_phi():
    def spare(phi):
        Ka = np.tan(np.radians(45 - phi / 2)) ** 2
        return analytic.rigid_plastic_depth(length=10, gamma=18, Ka=Ka, Kp=1 / Ka) - 4.6

    return optimize.brentq(spare, 15, 40)


def test_the_probability_of_collapse_is_that_of_statics(done):
    result, rows = done
    phi, collapsed = column(rows, PHI), np.array([row["status"] == "collapse" for row in rows])
    assert phi[collapsed].max() - 0.02 < critical_phi() < phi[~collapsed].min() + 0.02
    assert result.failure.low < stats.norm(30, 3).cdf(critical_phi()) < result.failure.high
    assert result.failure.count == result.counts["collapse"] == collapsed.sum()
    assert result.failed_in == (0, collapsed.sum())
    assert {row["failed_stage"] for row in rows} == {"", "2"}


def test_a_row_is_what_solve_gives(done, wall):
    for row in done[1][:25]:
        alone = fembeam.solve(
            replace(wall(), {"layer.Sand.phi": float(row[PHI]), "layer.1.kh": float(row[KH])})
        )
        assert row["status"] == alone.stages[-1].status
        if alone.ok:
            assert float(row["displacement [m]"]) == pytest.approx(alone.peaks["displacement"], rel=5e-3)
            assert float(row["moment [kNm/m]"]) == pytest.approx(alone.peaks["moment"], rel=5e-3)


def test_a_failure_passes_every_limit_and_outranks_every_value(done):
    result, rows = done
    values, statistics = column(rows, "displacement [m]"), result.peaks["displacement"]
    assert result.limits[0].count == (values > 0.1).sum() > result.failure.count
    expected = np.quantile(values, SHARES, method="inverted_cdf")
    assert list(statistics.quantiles.values()) == [None if q == np.inf else q for q in expected]
    assert statistics.quantiles["0.95"] is None
    standing = values[np.isfinite(values)]
    found = [statistics.mean, statistics.std, statistics.min, statistics.max]
    assert found == pytest.approx([standing.mean(), standing.std(ddof=1), standing.min(), standing.max()])
    assert statistics.exceeded == pytest.approx([(values > value).mean() for value in statistics.values])


def test_sensitivity_is_the_regression_of_the_ranks(done):
    result, rows = done
    *inputs, response = (stats.zscore(stats.rankdata(column(rows, n))) for n in (PHI, KH, "displacement [m]"))
    effects, residual, *_ = np.linalg.lstsq(np.transpose(inputs), response)
    found = result.sensitivity["displacement"]
    assert list(found.coefficients) == ["layer.Sand.phi", "layer.Sand.kh"]
    assert [*found.coefficients.values(), found.explained] == pytest.approx(
        [*effects, 1 - residual[0] / 3000]
    )
    assert list(result.sensitivity["failure"].coefficients.values()) == pytest.approx([-1, 0], abs=0.06)


def test_a_beam_on_lognormal_springs_settles_lognormally(beam):
    vary = [{"parameter": "soil.1.k", "distribution": "lognormal", "cov": 0.3}]
    result = fembeam.study(beam(method="latin-hypercube", samples=200, vary=vary), workers=1)
    exact = stats.lognorm(np.log(1.09) ** 0.5, scale=100 / 2e4 * 1.09**0.5)
    for share, value in result.peaks["displacement"].quantiles.items():
        assert float(share) - 1 / 200 < exact.cdf(value) <= float(share)
    assert result.sensitivity["displacement"].coefficients == pytest.approx({"soil.1.k": -1})
    assert not result.sensitivity.keys() & {"pressure", "moment", "shear"}


def test_a_plate_over_cases_keeps_its_invalid_and_failed_ones(read_samples, tmp_path):
    model = fembeam.PlateModel(
        plate={"outline": [[0, 0], [4, 0], [4, 3], [0, 3]], "thickness": 0.3, "E": 3e7, "nu": 0.2},
        mesh={"size": 1.0},
        soil=[{"model": "winkler", "k": 2e4}],
        load=[{"pressure": 100.0}],
        study={
            "vary": [{"parameter": "soil.1.k"}, {"parameter": "load.1.pressure"}],
            "cases": [[1e4, 50], [-1, 50], [4e4, 80], [1e4, -5]],
        },
    )
    result, rows = fembeam.study(model, tmp_path), read_samples(tmp_path)
    assert [row["status"] for row in rows] == ["ok", "invalid", "ok", "collapse"]
    assert column(rows, "settlement [m]") == pytest.approx([0.005, np.inf, 0.002, np.inf])
    assert result.counts == {"ok": 2, "collapse": 1, "buckling": 0, "invalid": 1, "unsolved": 0}
    assert (result.failure.probability, result.failure.worst, result.failure.low) == (1 / 3, 0.5, None)
    assert [(note.sample, note.status) for note in result.notes] == [(4, "collapse"), (2, "invalid")]
    assert "soil.1.k" in result.notes[1].reason and "1 of 4 samples are invalid" in result.warnings[-1]


def test_a_grid_over_the_geometry_of_a_wall(wall):
    result = fembeam.study(wall(vary=[{"parameter": "wall.toe", "values": [1, -9.0, -9.2, -12]}]))
    assert 9.0 < analytic.rigid_plastic_length(height=4.6, gamma=18, Ka=1 / 3, Kp=3) < 9.2
    assert [list(result.counts)[int(n)] for n in result.excerpt["status"]] == [
        "invalid",
        "collapse",
        "ok",
        "ok",
    ]


def test_the_interval_is_clopper_and_pearsons():
    assert interval(0, 1000) == pytest.approx((0, 1 - 0.025 ** (1 / 1000)))
    assert interval(5, 10) == pytest.approx((0.1871, 0.8129), abs=5e-5)


@pytest.mark.parametrize("pilot", [0, 3, 500])
@pytest.mark.parametrize("digits", [0, 2, 15])
def test_quantiles_are_exact_whatever_the_pilot(pilot, digits):
    values = np.random.default_rng(1).lognormal(size=20_000).round(digits)
    values[::40] = np.inf
    ranks = Ranks(values[:pilot], SHARES)
    for step in (ranks.count, ranks.collect):
        for piece in np.array_split(values, 7):
            step(piece)
    assert ranks.quantiles() == np.quantile(values, SHARES, method="inverted_cdf").tolist()


def test_the_statistics_take_no_more_memory_for_more_samples(wall, uncertain):
    def peak_bytes(count):
        planned = plan(wall(samples=count * 8192, vary=uncertain))

        def pieces():
            for n in range(count):
                records = np.random.default_rng(n).random((8192, planned.width))
                records[:, 0], records[:, 1:3] = np.arange(1, 8193) + n * 8192, 0
                yield records

        tracemalloc.start()
        result = summarise(planned, pieces)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert result.peaks["moment"].quantiles["0.25"] == pytest.approx(0.25, abs=0.01)
        return peak

    assert peak_bytes(40) < 1.2 * peak_bytes(4)
