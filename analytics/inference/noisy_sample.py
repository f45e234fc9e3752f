"""A checked series that is more than a line, a step or a kink."""

from analytics.breaks.batch import remove_breaks, residuals_at
from analytics.breaks.plan import plan_breaks
from analytics.core.sample import Sample, SeriesLike, as_sample, require_noise


def noisy_sample(y: SeriesLike) -> Sample:
    """A model that misses a noiseless break would take what is left of it for noise."""
    sample = as_sample(y)
    fit = remove_breaks(sample.values, plan_breaks(sample.n, "both", 1, trim=1 / sample.n))
    # A second pass removes the first one's rounding.
    require_noise(residuals_at(fit.residuals, "both", fit.positions), sample.values, "A trend")
    return sample
