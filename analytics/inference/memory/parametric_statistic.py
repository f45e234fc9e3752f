"""The score statistic for d in an ARMA model (Iacone, Leybourne and Taylor 2019)."""

from dataclasses import replace

import numpy as np
from scipy import fft

from analytics.core.arma_fit import ArmaFit, ArOrder, fit_arma
from analytics.core.arrays import Floats
from analytics.core.cache import remembered
from analytics.core.errors import InputError
from analytics.core.words import listing, short


def score_statistics(eta: Floats, ar: ArOrder = "bic", ma: int = 0) -> Floats:
    """S for each series, which is N(0, 1) when the series is a stationary ARMA process."""
    return fitted_scores(fit_arma(eta, ar, ma))


def checked_score(
    eta: Floats, ar: ArOrder = "bic", ma: int = 0, *, can_raise_d0: bool = False
) -> tuple[float, ArmaFit]:
    """S and its model for the user's own series, where an explosive fit is refused."""
    fit = fit_arma(eta, ar, ma)
    fit = replace(fit, ar=fit.ar[: int(fit.order)])
    if not fit.stable:
        coefficients = listing([short(value) for value in fit.ar])
        cures = ["test a larger d0"] * can_raise_d0 + [
            "difference the series",
            "change the AR order",
        ]
        raise InputError(
            f"The short-run AR({len(fit.ar)}) model is not stationary (AR terms: {coefficients}), "
            "so the test has no valid p-value. The series is far more persistent than the null "
            f"allows: {listing(cures, 'or')}.",
            "ar",
        )
    return float(fitted_scores(fit)), fit


def fitted_scores(fit: ArmaFit) -> Floats:
    """√n · Σ r_j/j / ω, from the residuals of each fit."""
    residuals = fit.residuals
    n = residuals.shape[-1]
    size, weights = _harmonic_weights(n)
    parts = np.ascontiguousarray(fft.rfft(residuals, size)).view(float)
    harmonic_sum = np.vecdot(np.square(parts, out=parts), weights) / np.vecdot(residuals, residuals)
    scores: Floats = harmonic_sum * np.sqrt(n / fit.score_variance())
    return scores


@remembered(megabytes=2)
def _harmonic_weights(n: int) -> tuple[int, Floats]:
    """An FFT length, and the weights that turn its squared parts into Σ_j (Σ_t ε_t ε_{t+j})/j."""
    size = fft.next_fast_len(2 * n - 1, real=True)
    weights = fft.rfft(np.append(0.0, 1 / np.arange(1.0, n)), size).real / size
    weights[1 : (size + 1) // 2] *= 2  # each of these also stands for its mirror frequency
    return size, np.repeat(weights, 2)
