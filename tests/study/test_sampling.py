"""The samples have the distributions that were asked for, and a bad table is refused."""

import numpy as np
import pytest
from scipy import stats

import fembeam
from fembeam.studies.study.plan import prepare
from fembeam.studies.study.sampling import Feed, shuffled

PHI, KH, EI = "layer.Sand.phi", "layer.Sand.kh", "wall.EI"
NORMAL = {"parameter": PHI, "distribution": "normal", "cov": 0.1}
LOGNORMAL = {"parameter": KH, "distribution": "lognormal", "cov": 1.0}


def drawn(model, start=0, batch=5000):
    study, _, sample = prepare(model)
    feed, batches = Feed(sample, study.size, start), []
    while feed.left:
        batches.append(feed.take(batch))
    return np.vstack(batches)


@pytest.mark.parametrize(
    ("keys", "mean", "std", "skew"),
    [
        ({"distribution": "normal", "cov": 0.1}, 30, 3, 0),
        ({"distribution": "normal", "mean": -8.0, "cov": 0.25}, -8, 2, 0),
        ({"distribution": "normal", "std": 2.0, "low": 30.0}, 31.59577, 1.20562, 0.99527),
        ({"distribution": "lognormal", "mean": 20.0, "cov": 0.3}, 20, 6, 0.927),
        ({"distribution": "gumbel", "mean": 20.0, "std": 4.0}, 20, 4, 1.13955),
        ({"distribution": "beta", "mean": 24.0, "std": 2.0, "low": 20.0, "high": 30.0}, 24, 2, 2 / 7),
        ({"distribution": "uniform", "low": 20.0, "high": 32.0}, 26, 12**0.5, 0),
        ({"distribution": "triangular", "low": 20.0, "mode": 20.0, "high": 38.0}, 26, 18**0.5, 0.56569),
    ],
)
def test_each_distribution_has_its_moments(wall, keys, mean, std, skew):
    values = drawn(wall(method="latin-hypercube", samples=50_000, vary=[{"parameter": PHI, **keys}]))[:, 0]
    assert (values.mean(), values.std()) == pytest.approx((mean, std), rel=1e-3)
    assert stats.skew(values) == pytest.approx(skew, abs=0.02)


def test_monte_carlo_is_independent_and_keeps_its_first_samples(wall):
    few, many = (drawn(wall(samples=n, seed=4, vary=[NORMAL, LOGNORMAL])) for n in (5000, 20_000))
    assert np.array_equal(few, many[:5000])
    assert len(np.unique(many[:, 0])) == 20_000
    assert stats.kstest(many[:, 0], stats.norm(30, 3).cdf).pvalue > 0.01
    assert abs(stats.spearmanr(many).statistic) < 0.025
    assert not np.isin(drawn(wall(samples=50, seed=5, vary=[NORMAL, LOGNORMAL])), many).any()


@pytest.mark.parametrize("size", [1, 2, 17, 4097, 10_000])
def test_a_latin_hypercube_has_one_sample_in_each_stratum(wall, size):
    vary = [{"parameter": path, "distribution": "uniform", "low": 0.0, "high": 1.0} for path in (PHI, KH, EI)]
    shares = drawn(wall(method="latin-hypercube", samples=size, vary=vary))
    assert (np.arange(size) == np.sort((shares * size).astype(int), axis=0).T).all()
    if size > 1000:
        assert np.abs(np.triu(np.corrcoef([*shares.T, range(size)]), 1)).max() < 4 / size**0.5


def test_the_shuffle_favours_no_place():
    keys = np.random.default_rng(0).integers(2**63, size=(600, 8)).tolist()
    first, second = np.transpose([shuffled(np.arange(2), 5, key) for key in keys])
    pairs = np.bincount(5 * first + second, minlength=25).reshape(5, 5)[~np.eye(5, dtype=bool)]
    assert stats.chisquare(pairs).pvalue > 0.01


@pytest.mark.parametrize("method", ["monte-carlo", "latin-hypercube"])
def test_the_inputs_themselves_get_the_correlation(wall, method):
    # Normal scores correlated by -0.6 would give these two only -0.5.
    correlation = [{"parameters": ["layer.1.kh", PHI], "coefficient": -0.6}]
    values = drawn(wall(method=method, samples=200_000, vary=[NORMAL, LOGNORMAL], correlation=correlation))
    assert np.corrcoef(values.T)[0, 1] == pytest.approx(-0.6, abs=0.015)
    assert values.mean(axis=0) == pytest.approx([30, 2e4], rel=0.01)


def test_samples_do_not_depend_on_the_start_or_the_batches(wall):
    model = wall(method="latin-hypercube", samples=9000, vary=[NORMAL, LOGNORMAL])
    assert np.array_equal(drawn(model, start=4095, batch=37), drawn(model)[4095:])


def test_a_grid_and_a_table_of_cases(wall):
    vary = [{"parameter": PHI, "values": [28, 35]}, {"parameter": KH, "low": 1, "high": 3, "steps": 3}]
    assert drawn(wall(vary=vary)).tolist() == [[28, 1], [28, 2], [28, 3], [35, 1], [35, 2], [35, 3]]
    cases = [[28, 5], [31, 7]]
    assert drawn(wall(vary=[{"parameter": PHI}, {"parameter": KH}], cases=cases)).tolist() == cases


def correlated(*pairs):
    return [{"parameters": [a, b], "coefficient": rho} for a, b, rho in pairs]


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"samples": None}, "study.samples: the monte-carlo method needs"),
        ({"samples": 10**9}, "study.samples"),
        ({"seed": -1}, "study.seed"),
        ({"vary": []}, "study.vary"),
        ({"vary": [NORMAL | {"parameter": "layer.Snd.phi"}]}, "did you mean 'Sand'"),
        ({"vary": [NORMAL, NORMAL]}, "same input"),
        ({"vary": [NORMAL | {"std": 1.0}]}, "either cov or std"),
        ({"vary": [NORMAL | {"mode": 1.0}]}, "mode: a normal distribution does not take"),
        ({"vary": [NORMAL | {"mean": 0.0}]}, "the mean is 0"),
        ({"vary": [NORMAL | {"low": 50.0}]}, "almost none"),
        ({"vary": [NORMAL | {"low": 5.0, "high": 5.0}]}, "above low"),
        ({"vary": [NORMAL | {"parameter": "left.water"}]}, "give mean"),
        ({"vary": [LOGNORMAL | {"mean": -1.0}]}, "above 0"),
        ({"vary": [NORMAL | {"distribution": "beta", "low": 29.0, "high": 31.0}]}, "beta distribution needs"),
        ({"vary": [NORMAL, {"parameter": KH, "values": [1.0]}]}, "a distribution for every input"),
        ({"vary": [{"parameter": KH, "values": [1.0]}]}, "grid method does not take"),
        ({"samples": None, "vary": [{"parameter": KH}], "cases": [[1, 2]]}, "2 values for 1 inputs"),
        (
            {
                "samples": None,
                "vary": [{"parameter": p, "low": 1, "high": 2, "steps": 9999} for p in (PHI, KH)],
            },
            "the limit is 10,000,000",
        ),
        ({"correlation": correlated((PHI, EI, 0.5))}, "not in study.vary"),
        ({"correlation": correlated((PHI, KH, 0.5), (KH, PHI, 0.2))}, "only once"),
        ({"correlation": correlated((PHI, KH, 0.9))}, "allow only -0.833 to 0.833"),
        (
            {
                "vary": [NORMAL | {"parameter": path} for path in (PHI, KH, EI)],
                "correlation": correlated((PHI, KH, 0.9), (KH, EI, 0.9)),
            },
            "no samples can have all",
        ),
        ({"limit": [{"quantity": "momnet", "value": 1.0}]}, "did you mean 'moment'"),
    ],
)
def test_a_bad_table_is_refused(wall, study, message):
    with pytest.raises(fembeam.InputError, match=message):
        fembeam.study(wall(**{"samples": 5, "vary": [NORMAL, LOGNORMAL], **study}))


def test_a_model_without_the_table_is_told_what_to_add(wall):
    with pytest.raises(fembeam.InputError, match=r"add \[study\]"):
        fembeam.study(wall())
