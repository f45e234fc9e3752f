"""One series under the null d = d0: its broken trend, residuals and short-run dynamics."""

from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from analytics.breaks.batch import residuals_at, search_breaks
from analytics.breaks.fit import MODEL_WORDS, BreakFit, fit_sample
from analytics.core.arrays import Floats, demean
from analytics.core.bandwidth import MIN_BANDWIDTH
from analytics.core.errors import InputError
from analytics.core.fractional import fractional_difference
from analytics.core.results import Result, result
from analytics.core.sample import Sample, require_noise
from analytics.core.spectrum import periodogram
from analytics.core.words import counted, listing, short
from analytics.inference.bootstrap import Resampler, fit_resampler
from analytics.inference.memory.missed_breaks import whitened_counts
from analytics.inference.memory.null_model import NullModel

# A band with less than this share of the variance holds only rounding error.
_EMPTY_BAND = 1e-24


@result
class NullFit(Result):
    """The trend that a test of d removed, as its `fit`.

    `positions`, `dates`, `fitted` and `observed` refer to the series itself, even if the null
    differenced it. `residuals` are those that were tested.

    Attributes
    ----------
    sample : Sample
        The checked series.
    null : NullModel
        The null and its break options.
    breaks : BreakFit or None
        Fitted to the differences if the null differences. None from d0 = 1.5.
    trend, u : ndarray
        The values of `fitted` and `residuals`.

    Examples
    --------
    >>> fracbreak.semiparametric_test(fracbreak.example("nile_flow")).fit.breaks_text()
    '1 break (1898)'
    """

    title: ClassVar[str] = "Trend under the null"
    sample: Sample
    null: NullModel
    breaks: BreakFit | None
    trend: Floats
    u: Floats

    @property
    def model(self) -> str:
        return self.null.model

    @property
    def d0(self) -> float:
        return self.null.d0

    @property
    def delta0(self) -> float:
        return self.null.delta0

    @property
    def differenced(self) -> bool:
        return self.null.differenced

    @property
    def positions(self) -> tuple[int, ...]:
        return tuple(b + self.differenced for b in self.breaks.positions) if self.breaks else ()

    @property
    def n_breaks(self) -> int:
        return len(self.positions)

    @property
    def dates(self) -> tuple[Any, ...]:
        return self.breaks.dates if self.breaks else ()

    @property
    def date_texts(self) -> tuple[str, ...]:
        return tuple(map(self.sample.date_text, self.positions))

    @property
    def criteria(self) -> pd.DataFrame | None:
        """RSS, BIC and HQIC by number of breaks, unless this null fits no breaks."""
        return self.breaks.criteria if self.breaks and self.null.fits_breaks else None

    @property
    def exact(self) -> bool:
        return self.breaks.exact if self.breaks else True

    @property
    def rss(self) -> float:
        return float(self.u @ self.u)

    @property
    def observed(self) -> pd.Series:
        return self.sample.series(self.sample.values, self.sample.name)

    @property
    def fitted(self) -> pd.Series:
        return self.sample.series(self.trend, "fitted")

    @property
    def residuals(self) -> pd.Series:
        return self.sample.series(self.u, "residuals")

    @property
    def residuals_without_breaks(self) -> pd.Series:
        return self.sample.series(self.u_without_breaks, "residuals")

    @property
    def differences(self) -> pd.Series | None:
        return self.observed.diff().iloc[1:] if self.differenced else None

    @property
    def fitted_differences(self) -> pd.Series | None:
        return self.breaks.fitted if self.breaks and self.differenced else None

    @property
    def short_run_ar(self) -> tuple[float, ...]:
        return tuple(self.resampler.ar.tolist())

    @property
    def innovation_sd(self) -> float:
        return self.resampler.sd

    @cached_property
    def u_without_breaks(self) -> Floats:
        return self.null.without_breaks().residuals(self.sample.values) if self.n_breaks else self.u

    @cached_property
    def eta(self) -> Floats:
        """The residuals without the null's memory: short memory, if the null is true."""
        return fractional_difference(self.u, self.delta0)

    @cached_property
    def resampler(self) -> Resampler:
        # No statistic depends on the mean, and a large one would round the draws.
        return fit_resampler(self.eta, self.d0, demean(self.trend))

    def redraw(self, rng: np.random.Generator, count: int) -> Floats:
        """The residuals of bootstrap series, each with its breaks chosen afresh.

        Parameters
        ----------
        rng : Generator
            It is left as it was, so that fits which are compared see the same random signs.
        count : int
            How many series.

        Returns
        -------
        ndarray
            A row for each.
        """
        return self.null.residuals(self.resampler.draw(deepcopy(rng), count))

    def at(self, d0: float) -> "NullFit":
        """The fit under another null, with no new search.

        Parameters
        ----------
        d0 : float
            On the same side of 0.5 as this fit's.

        Returns
        -------
        NullFit
        """
        return replace(self, null=self.null.at(d0))

    def without_breaks(self) -> "NullFit":
        return fit_from_residuals(self.sample, self.null.without_breaks(), self.u_without_breaks)

    def breaks_text(self) -> str:
        """'no breaks', or '2 breaks (Aug 1977 and Jul 1982)'."""
        dates = f" ({listing(self.date_texts)})" if self.n_breaks else ""
        return counted(self.n_breaks, "break") + dates

    def facts(self) -> dict[str, str]:
        return {
            "Model": MODEL_WORDS[self.model] if self.null.fits_breaks else "a straight line",
            "Fitted to": "the differences" if self.differenced else "the series",
            "Breaks": self.breaks_text(),
            "Residual sum of squares": short(self.rss, 6),
        }

    def to_frame(self) -> pd.DataFrame:
        residuals = np.pad(self.u, (self.sample.n - len(self.u), 0), constant_values=np.nan)
        columns = {"observed": self.sample.values, "fitted": self.trend, "residuals": residuals}
        return pd.DataFrame(columns, index=self.sample.index)


def fit_null(sample: Sample, null: NullModel) -> NullFit:
    y = sample.values
    refuse_straight_line(y)
    if null.filtered:
        return fit_from_residuals(sample, null, null.residuals(y))
    analysed = Sample(null.analysed(y), sample.index[int(null.differenced) :], sample.name)
    breaks = fit_sample(analysed, null.plan)
    fit = fit_from_residuals(sample, null, np.array(breaks.residuals))
    return replace(fit, breaks=breaks, warnings=breaks.warnings)


def fit_from_residuals(sample: Sample, null: NullModel, u: Floats) -> NullFit:
    """A fit that can be tested and resampled, but does not list its breaks."""
    require_noise(u, sample.values)
    if periodogram(u, MIN_BANDWIDTH).sum() <= _EMPTY_BAND * (u @ u):
        raise InputError(
            "The series repeats itself exactly, so its lowest frequencies hold only rounding "
            "error. Use a series with random variation.",
            "data",
        )
    return NullFit(sample=sample, null=null, breaks=None, trend=_trend(sample.values, u, null), u=u)


def calibration_fit(fit: NullFit) -> NullFit:
    """The fit to calibrate. With δ0 < 0, it and its draws look again for missed breaks."""
    null, criterion = fit.null, fit.null.plan.criterion
    if null.delta0 >= 0 or criterion is None:
        return fit
    path = search_breaks(null.analysed(fit.sample.values), null.plan)
    count = int(whitened_counts(path, criterion, null.delta0)[0])
    if count > path.choice(criterion)[0]:
        fit = fit_null(fit.sample, null.with_count(count))
    return replace(fit, null=replace(null, recounts=True))


def refuse_straight_line(y: Floats) -> None:
    """Even the level model must refuse one. The second pass removes the first one's rounding."""
    require_noise(residuals_at(residuals_at(y, "slope"), "slope"), y, "A straight line")


def _trend(y: Floats, u: Floats, null: NullModel) -> Floats:
    """The fitted trend in levels. Only a slope is fitted to differences: y gives the mean."""
    if null.filtered:
        return y - residuals_at(y, "slope")
    return y - (demean(np.cumsum(np.append(0.0, u))) if null.differenced else u)
