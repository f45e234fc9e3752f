import pickle

import numpy as np
import pandas as pd
import pytest

from analytics.breaks.fit import fit_breaks, fit_sample
from analytics.breaks.plan import MODELS, plan_breaks
from analytics.core.errors import InputError
from analytics.core.sample import as_sample
from tests.support.shared import real_series, reference

PUBLISHED = {
    "bitcoin": lambda: np.log(real_series("BTC-USD.csv", "Close")[:"2019"]).diff().dropna(),
    "inflation": lambda: np.log(real_series("CPIAUCSL.csv")["1970":"2019"]).diff().dropna(),
    "vix": lambda: real_series("VIX.csv", "Close")["2000":"2019"],
}
TIME = np.arange(1.0, 201)
NOISE = np.random.default_rng(0).standard_normal(200)


@pytest.mark.parametrize("name", PUBLISHED)
def test_reference_dates_and_rss(name):
    y, figures = PUBLISHED[name](), reference("semiparametric", name)
    for count, expected in figures["by_breaks"].items():
        fit = fit_breaks(y, "level", int(count), spacing=figures["spacing"])
        assert list(fit.positions) == expected["positions"]
        assert list(fit.dates) == list(pd.to_datetime(expected["dates"]))
        assert fit.rss == pytest.approx(expected["rss"], rel=5e-8)
        assert fit.criteria["rss"][int(count)] == pytest.approx(fit.rss)
        assert fit.exact


@pytest.mark.parametrize(("name", "bic", "hqic"), [("bitcoin", 0, 2), ("inflation", 3, 4)])
def test_the_criteria_choose_as_published(name, bic, hqic):
    y = PUBLISHED[name]()
    assert (fit_breaks(y, n_breaks="bic").n_breaks, fit_breaks(y).n_breaks) == (bic, hqic)


def test_the_nile_minima_break_where_strucchange_says():
    for count, positions in reference("nile", "level_breaks_trim_0.1").items():
        fit = fit_breaks(real_series("nile.csv"), n_breaks=int(count), trim=0.1)
        assert list(fit.positions) == positions


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("n_breaks", [1, 2, 4, "hqic"])
def test_units_offsets_and_trends_change_nothing(model, n_breaks):
    y = NOISE.cumsum()
    base = fit_breaks(y, model, n_breaks)
    changes = [(1e-9, 0.0), (1e9, 0.0), (1.0, 1e6 * y.std())]
    if model != "level":
        changes.append((1.0, 1e4 * TIME))
    for scale, added in changes:
        fit = fit_breaks(scale * y + added, model, n_breaks)
        assert fit.positions == base.positions
        assert fit.residuals.to_numpy() / scale == pytest.approx(base.residuals, abs=1e-7)


@pytest.mark.parametrize("model", MODELS)
def test_ties_in_whole_numbers_fall_the_same_way_in_any_units(model):
    for seed in range(20):
        half = np.random.default_rng(seed).integers(0, 3, 20).astype(float)
        y = np.r_[half, half[::-1]]
        for count in (1, 2):
            found = {fit_breaks(z, model, count).positions for z in (y, y * 1e-9, y * 1e9, y + 1e6)}
            assert len(found) == 1


def test_regimes_describe_the_fitted_trend():
    trend = np.where(TIME <= 80, 2 + 0.5 * TIME, 100 - 0.25 * TIME)
    y = pd.Series(trend + 1e-3 * NOISE, pd.date_range("2000-01", periods=200, freq="MS"))
    fit = fit_breaks(y, "both", "bic")
    assert fit.date_texts == ("Aug 2006",)
    assert list(fit.regimes["observations"]) == [80, 120]
    assert list(fit.regimes["start"]) == [y.index[0], y.index[80]]
    assert list(fit.regimes["level"]) == pytest.approx([2.5, 79.75], abs=1e-3)
    assert list(fit.regimes["slope"]) == pytest.approx([0.5, -0.25], abs=1e-4)
    pd.testing.assert_series_equal(fit.fitted + fit.residuals, y)
    assert "Aug 2006" in pickle.loads(pickle.dumps(fit)).summary()


def test_known_dates_ignore_trimming_and_spacing():
    fit = fit_breaks(NOISE, break_positions=np.array([8, 5]))
    assert (fit.positions, fit.n_breaks, fit.exact) == ((5, 8), 2, True)
    assert fit.fitted.iloc[6] == pytest.approx(NOISE[5:8].mean())


def test_the_maximum_binds_only_the_criteria_and_is_mentioned():
    walk = NOISE.cumsum()
    assert fit_breaks(walk, n_breaks=8, max_breaks=2).n_breaks == 8
    assert "the most allowed" in fit_breaks(walk, max_breaks=2).warnings[0]
    assert list(fit_breaks(walk, max_breaks=10).criteria.index) == list(range(9))
    assert not fit_breaks(NOISE).warnings


def test_a_search_that_is_not_provably_global_says_so():
    assert fit_breaks(NOISE, "slope", 2).exact
    fit = fit_breaks(NOISE, "slope", 3)
    assert not fit.exact
    assert "several starts" in fit.warnings[0]


def test_the_spacing_that_the_refusal_offers_fits():
    with pytest.raises(InputError, match=r"room for 8\. Lower spacing to 0\.075") as caught:
        fit_breaks(NOISE, n_breaks=10)
    assert caught.value.field == "n_breaks"
    assert fit_breaks(NOISE, n_breaks=10, spacing=0.075).n_breaks == 10


def test_floors_forgive_rounding():
    assert plan_breaks(100, "level", 1, trim=0.29, spacing=0.29).first == 29


@pytest.mark.parametrize("n", [40, 50_000])
def test_a_fit_that_leaves_only_rounding_says_so_and_is_not_tested(n):
    t = np.arange(n) / 7
    step, kink = 0.3 * (t > t[n // 3]), np.maximum(t - t[n // 2], 0)
    for model, count, y in (
        ("level", 1, 0.1 + step),
        ("slope", 0, 1e6 + 0.1 * t),
        ("slope", 1, 0.1 * t + kink),
        ("shift", 1, 0.1 * t + step),
        ("both", 2, step + kink),
    ):
        fit = fit_breaks(y, model)
        assert (fit.rss, fit.n_breaks) == (0, count)
        assert "matches the series exactly" in fit.warnings[0]
        with pytest.raises(InputError, match="only rounding error"):
            fit_sample(as_sample(y), fit.plan)


@pytest.mark.parametrize(
    "options",
    [
        {"model": "jump"},
        {"n_breaks": "aic"},
        {"n_breaks": 11},
        {"n_breaks": 1.5},
        {"n_breaks": True},
        {"max_breaks": -1},
        {"trim": 0.5},
        {"spacing": float("nan")},
        {"break_positions": 50},
        {"break_positions": [200]},
        {"break_positions": [50, 50]},
        {"break_positions": range(10, 130, 10)},
    ],
    ids=str,
)
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError) as caught:
        fit_breaks(NOISE, **options)
    assert [caught.value.field] == list(options)
