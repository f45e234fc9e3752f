"""The tests of d against published figures and against the formulas, written out slowly."""

import numpy as np
import pytest
from scipy.special import binom
from scipy.stats import norm

from analytics.breaks.fit import fit_breaks
from analytics.inference.memory.bandwidth_table import bandwidth_table
from analytics.inference.memory.local_power import local_power
from analytics.inference.memory.parametric import parametric_procedure, parametric_test
from analytics.inference.memory.semiparametric import semiparametric_procedure, semiparametric_test
from analytics.simulation.process import Process, simulate
from tests.support.shared import real_series, reference

SERIES = {
    "bitcoin": lambda: np.log(real_series("BTC-USD.csv", "Close")[:"2019"]).diff().dropna(),
    "inflation": lambda: np.log(real_series("CPIAUCSL.csv")["1970":"2019"]).diff().dropna(),
    "vix": lambda: real_series("VIX.csv", "Close")["2000":"2019"],
}


def slow_difference(x, d):
    lags = np.arange(len(x))
    return np.convolve(x, binom(d, lags) * (-1.0) ** lags)[: len(x)]


def slow_score(eta):
    n = len(eta)
    harmonic = sum(eta[j:] @ eta[:-j] / j for j in range(1, n)) / (eta @ eta)
    return np.sqrt(6 * n) / np.pi * harmonic


@pytest.mark.parametrize("name", SERIES)
def test_semiparametric_reference_figures(name):
    case, y = reference("semiparametric", name), SERIES[name]()
    table = bandwidth_table(
        y,
        bandwidths=[*case["bandwidths"], "auto"],
        max_breaks=len(case["by_breaks"]) - 1,
        spacing=case["spacing"],
    )
    for k, expected in case["by_breaks"].items():
        column = table[table["n_breaks"] == int(k)]
        statistics = [*expected["t"], expected["t_auto"]]
        assert column["statistic"].tolist() == pytest.approx(statistics, abs=5.1e-5)
        test = semiparametric_test(y, n_breaks=int(k), spacing=case["spacing"])
        assert test.statistic == pytest.approx(expected["t_auto"], abs=5.1e-5)
        assert test.bandwidth == column["bandwidth"].iloc[-1] == expected["auto_bandwidth"]
        assert [str(date.date()) for date in test.fit.dates] == expected["dates"]
        assert test.fit.rss == pytest.approx(expected["rss"], rel=1e-7)


@pytest.mark.parametrize(("name", "bic", "hqic"), [("bitcoin", 0, 2), ("inflation", 3, 4)])
def test_the_table_marks_the_published_choices(name, bic, hqic):
    table = bandwidth_table(SERIES[name]())
    assert set(table["n_breaks"][table["bic"]]) == {bic}
    assert set(table["n_breaks"][table["hqic"]]) == {hqic}
    assert table["rule"].unique().tolist() == ["0.5", "0.55", "0.6", "0.65", "auto"]
    assert (table["automatic"] == (table["rule"] == "auto")).all()


def test_parametric_reference_figures():
    y = np.log(real_series("USACPIALLMINMEI.csv")["1970":"2018-01"])
    for case in reference("parametric", "cases"):
        test = parametric_test(y, case["d0"], n_breaks=case["n_breaks"])
        assert test.statistic**2 == pytest.approx(case["LM"], abs=5.1e-4)
        assert (test.ar, list(test.fit.positions)) == (case["ar"], case["positions"])
        assert test.fit.dates == tuple(y.index[b - 1] for b in case["positions"])


@pytest.mark.parametrize("model", ["level", "slope"])
@pytest.mark.parametrize("d0", [-0.4, 0.3, 0.5, 0.7, 1.0, 1.4])
def test_both_statistics_equal_their_formulas(d0, model):
    y = simulate(151, d0, Process(slope_breaks={0.4: 0.3}), seed=3)
    differenced, m = d0 > 0.5, 20
    if differenced:
        u = fit_breaks(np.diff(y), "level", int(model == "slope")).residuals.to_numpy()
    else:
        u = fit_breaks(y, model, 1).residuals.to_numpy()
    n, delta0, j = len(u), d0 - differenced, np.arange(1, m + 1)
    angles = 2 * np.pi * j / n
    weighted = angles ** (2 * delta0) * np.abs(np.exp(1j * np.outer(angles, range(n))) @ u) ** 2
    t = -np.sqrt(m) * (np.log(j) - np.log(j).mean()) @ weighted / weighted.sum()
    test = semiparametric_test(y, d0, model=model, n_breaks=1, bandwidth=m, alternative="less")
    assert (test.statistic, test.pvalue) == pytest.approx((t, norm.cdf(t)))
    eta = slow_difference(np.append(0, u) if differenced else u, delta0)
    assert parametric_test(y, d0, model=model, ar=0).statistic == pytest.approx(slow_score(eta))


@pytest.mark.parametrize("d0", [1.5, 2.0, 2.3])
def test_beyond_one_and_a_half_the_filtered_trend_is_removed(d0):
    y = 40 + 3 * np.arange(200) + simulate(200, d0, seed=4)
    trend = np.array([slow_difference(np.arange(1.0, 201) ** p, d0) for p in (0, 1)]).T
    filtered = slow_difference(y, d0)
    eta = filtered - trend @ np.linalg.lstsq(trend, filtered)[0]
    test = parametric_test(y, d0, ar=0)
    assert test.statistic == pytest.approx(slow_score(eta), abs=1e-6)
    assert test.fit.n_breaks == 0


@pytest.mark.parametrize("d0", [-0.2, 0.8])
@pytest.mark.parametrize(
    ("plan", "test", "options"),
    [
        (semiparametric_procedure, semiparametric_test, {}),
        (parametric_procedure, parametric_test, {"n_breaks": "bic", "model": None}),
        (parametric_procedure, parametric_test, {"ar": 1, "ma": 1}),
    ],
)
def test_a_batch_repeats_every_choice_of_the_single_test(plan, test, options, d0):
    batch = simulate(120, d0 + 0.3, Process(ar=(0.2,)), size=6, seed=5)
    expected = [test(y, d0, **options).statistic for y in batch]
    assert plan(120, d0, **options).statistics(batch) == pytest.approx(expected, abs=1e-4)


def test_local_power_is_the_shifted_normal():
    c = np.array([-1.0, 0.0, 2.0])
    assert local_power("semiparametric", c, alternative="greater") == pytest.approx(
        norm.sf(norm.isf(0.05) - 2 * c)
    )
    assert local_power("parametric", c)[1:] == pytest.approx([0.05, 0.7275], abs=1e-4)
    omega = np.sqrt(np.pi**2 / 6 - 3 * np.log(0.5) ** 2)
    assert local_power("parametric", -3, ar=[0.5], alternative="less", alpha=0.1) == pytest.approx(
        norm.cdf(norm.ppf(0.1) + 3 * omega)
    )


@pytest.mark.parametrize(
    "procedure",
    [semiparametric_procedure(8192, 1.0, bandwidth=900), parametric_procedure(8192, 1.0, ar=1)],
)
def test_on_true_errors_the_statistic_drifts_as_its_limit_says(procedure):
    limit = procedure.limit()
    drawn = [simulate(8192, 1 + c / limit.rate, size=40, seed=6) for c in (-0.5, 0.5)]
    below, above = (procedure.on_errors(noise).mean() for noise in drawn)
    assert above - below == pytest.approx(limit.drift, rel=0.1)


def test_a_result_knows_its_own_local_power():
    test = semiparametric_test(simulate(400, seed=1), bandwidth=64, alternative="greater")
    assert test.local_power([0, 0.25]) == pytest.approx([0.05, norm.sf(norm.isf(0.05) - 4)])
