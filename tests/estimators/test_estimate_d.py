import numpy as np
import pandas as pd
import pytest

from analytics.core.errors import InputError
from analytics.estimators.batch import estimate_rows, method_bandwidth
from analytics.estimators.comparison import compare_estimators, estimator_table
from analytics.estimators.estimate import estimate_d, estimate_path
from analytics.estimators.methods import METHODS
from analytics.estimators.rolling import rolling_d
from analytics.estimators.shapes import fitted_spectrum, likelihood_profile, plausible_values
from analytics.simulation.process import Process, simulate
from tests.support.monte_carlo import assert_share

Y = simulate(600, 0.35, Process(random_shifts=4, noise_sd=0.5), seed=11)
every_method = pytest.mark.parametrize("method", METHODS)


@every_method
def test_units_and_level_change_nothing(method):
    base = estimate_d(Y, method)
    for changed in (Y * 1e-9, Y * -1e9, Y + 1e6 * Y.std()):
        other = estimate_d(changed, method)
        assert (other.d, other.se) == pytest.approx((base.d, base.se), abs=1e-5)


@every_method
def test_detrending_removes_a_polynomial(method):
    t = np.arange(len(Y))
    curved = estimate_d(Y + 3 * t - 0.01 * t**2, method, detrend=2)
    assert curved.d == pytest.approx(estimate_d(Y, method, detrend=2).d, abs=1e-5)


@every_method
def test_paths_and_batches_equal_single_fits(method):
    path = estimate_path(Y, method, bandwidths=[150, 0.7, "all"])
    assert path.index.tolist() == [150, 88 if method != "felw" else 87, 299]
    for m, row in path.iterrows():
        single = estimate_d(Y, method, bandwidth=m)
        assert (row.d, row.se) == pytest.approx((single.d, single.se), abs=1e-6)
    rows = simulate(200, 0.4, size=3, seed=2)
    batch = estimate_rows(rows, method, method_bandwidth(method, 200))
    assert batch.d == pytest.approx([estimate_d(row, method).d for row in rows], abs=1e-6)


@every_method
def test_awkward_series_get_finite_answers(method):
    rng = np.random.default_rng(0)
    noise = rng.standard_normal(300)
    awkward = [
        noise[:30],
        noise.cumsum().cumsum(),
        np.diff(noise, 3),
        1e-6 * noise + np.arange(300),
        1e-3 * noise + np.sin(np.arange(300) * np.pi / 6),
        1e-4 * noise + (np.arange(300) == 100),
        (noise > 1).astype(float),
    ]
    for y in awkward:
        estimate = estimate_d(y, method)
        assert METHODS[method].low <= estimate.d <= METHODS[method].high
        assert estimate.se > 0
        for frame in (estimate.to_frame(), fitted_spectrum(estimate), likelihood_profile(estimate)):
            assert np.isfinite(frame.to_numpy()).all()


@pytest.mark.parametrize(
    ("method", "d"), [("lw", 0.3), ("gph", 0.3), ("elw", 0.3), ("two_step_elw", 1.2), ("felw", 1.0)]
)
def test_intervals_cover(method, d):
    y = simulate(512, d, size=500, seed=6)
    fits = estimate_rows(y, method, method_bandwidth(method, 512))
    assert_share(np.abs(fits.d - d) <= 1.96 * fits.se, 0.95)


def test_result_reads_well():
    estimate = estimate_d(pd.Series(Y), "lwplfc", bandwidth=100)
    assert list(estimate.params) == ["d", "theta_noise", "theta_shifts"]
    reach = 1.644854 * estimate.se
    assert estimate.conf_int(0.9) == pytest.approx((estimate.d - reach, estimate.d + reach))
    assert "Weight of level shifts" in estimate.summary()
    assert estimate.to_frame().loc["lwplfc", "bandwidth"] == 100


@pytest.mark.parametrize(
    ("y", "method", "words"),
    [
        (simulate(500, 1.9, seed=0), "felw", "on the bound"),
        (simulate(500, 0.0, seed=0), "lwp", "Near d = 0"),
        (simulate(500, 0.0, seed=1), "parfima_lfc", "Near d = 0"),
        (simulate(500, 1.2, seed=0), "lw", "not reliable above d = 0.75"),
        (simulate(500, 1.3, seed=1), "lwlfc", "not identified"),
    ],
)
def test_warnings(y, method, words):
    assert any(words in warning for warning in estimate_d(y, method).warnings)


def test_clear_long_memory_draws_no_warning():
    y = simulate(4000, 0.4, Process(noise_sd=0.7), seed=0)
    assert [estimate_d(y, method).warnings for method in ("lw", "elw", "lwp")] == [()] * 3


@pytest.mark.parametrize(
    ("y", "options", "field", "words"),
    [
        (Y[:29], {}, "data", "29 observations"),
        (np.append(Y, np.nan), {}, "data", "missing"),
        (np.ones(100), {}, "data", "constant"),
        (0.1 * np.arange(100), {}, "data", "only rounding"),
        (np.repeat([0.0, 1.0, 3.0], 50), {}, "data", "only rounding"),
        (np.arange(100.0) ** 2, {"detrend": 2}, "data", "only rounding"),
        (np.tile([1.0, 2, 4, -3], 50), {}, "data", "repeats exactly"),
        (np.tile(Y[:50], 4), {"method": "gph"}, "data", "repeats exactly"),
        (Y, {"method": "whittle"}, "method", "'lw'"),
        (Y, {"bandwidth": 300}, "bandwidth", "below half"),
        (Y, {"method": "lwplfc", "bandwidth": 5}, "bandwidth", "at least 8"),
        (Y, {"detrend": -1}, "detrend", "0 to 3"),
        (Y, {"method": "arfima_lfc", "ar": 3}, "ar", "0 to 2"),
    ],
)
def test_bad_input_is_named(y, options, field, words):
    with pytest.raises(InputError, match=words) as caught:
        estimate_d(y, **options)
    assert caught.value.field == field


@pytest.mark.parametrize("bandwidths", [[], 40, "auto", [40, 1000]])
def test_bad_bandwidth_lists_are_named(bandwidths):
    with pytest.raises(InputError) as caught:
        estimate_path(Y, bandwidths=bandwidths)
    assert caught.value.field == "bandwidths"


@pytest.mark.parametrize("method", ["lw", "felw", "lwp", "lwplfc", "parfima_lfc"])
def test_fitted_spectrum_sums_its_parts_and_matches_the_periodogram_on_average(method):
    frame = fitted_spectrum(estimate_d(Y, method, ma=1))
    assert np.allclose(frame.memory + frame.shifts + frame.noise, frame.fitted)
    assert (frame.periodogram / frame.fitted).mean() == pytest.approx(1)


@pytest.mark.parametrize("method", ["lw", "elw", "two_step_elw", "felw", "gph", "lwlfc"])
def test_profile_is_lowest_at_the_estimate_and_agrees_with_its_interval(method):
    estimate = estimate_d(simulate(8000, 0.3, seed=1), method)
    ratio = likelihood_profile(estimate).likelihood_ratio
    assert ratio.idxmin() == pytest.approx(estimate.d)
    (plausible,) = plausible_values(ratio.to_frame())
    assert plausible == pytest.approx(estimate.conf_int(), abs=estimate.se / 4)


def test_rolling_windows_are_dated_fits_of_their_own_data():
    y = pd.Series(Y, index=pd.date_range("1970", periods=600, freq="MS"))
    frame = rolling_d(y, "elw", window=200, n_windows=5, detrend=1)
    assert (frame.start.iloc[0], frame.index[-1], len(frame)) == (y.index[0], y.index[-1], 5)
    for end, row in frame.iterrows():
        assert row.d == pytest.approx(estimate_d(y[row.start : end], "elw", detrend=1).d)


def test_a_flat_window_is_named():
    with pytest.raises(InputError, match="up to 100 have no random variation"):
        rolling_d(np.append(np.zeros(150), Y), window=100)


def test_a_method_that_cannot_run_leaves_the_others():
    comparison = compare_estimators(Y, bandwidth=30)
    assert list(comparison.refusals) == ["trimmed_lp"]
    assert len(comparison.to_frame()) == 10
    assert "at least 51" in comparison.summary()
    with pytest.raises(InputError, match="below half"):
        compare_estimators(Y, bandwidth=400)


def test_table_leaves_out_only_the_cells_that_cannot_run():
    table = estimator_table(Y, bandwidths=[30, 0.7]).set_index(["method", "bandwidth"])
    assert len(table) == 21 and ("trimmed_lp", 30) not in table.index
    assert list(table.attrs["refusals"]) == ["trimmed_lp"]
    assert table.d["lwp", 88] == pytest.approx(estimate_d(Y, "lwp", bandwidth=88).d)
