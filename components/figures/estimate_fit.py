"""How one estimate of d fits: its spectrum by component, and its likelihood."""

import numpy as np
import pandas as pd

from analytics.estimators.estimate import Estimate
from analytics.estimators.mixture_fit import LIKELIHOOD_95
from components.figures import marks
from components.figures.estimates import method_colour
from components.figures.theme import (
    DATA,
    NOISE,
    THEORY,
    TRUTH,
    WITH_BREAKS,
    WITHOUT_BREAKS,
    Figure,
    axis,
    faded,
    figure,
)

_TERMS = {
    "memory": ("Memory", WITHOUT_BREAKS, "dash"),
    "shifts": ("Level shifts", WITH_BREAKS, "dashdot"),
    "noise": ("Noise", NOISE, "dot"),
}
_CURVE_POINTS = 300
_HIGHEST_RATIO = 20


def spectrum_figure(spectrum: pd.DataFrame) -> Figure:
    power = spectrum.periodogram
    dots = marks.points(
        spectrum.index, power, "Periodogram", faded(DATA, 0.55), size=4, log_spaced=True
    )
    curve = spectrum.iloc[
        np.unique(np.geomspace(1, len(spectrum), _CURVE_POINTS).round()).astype(int) - 1
    ]
    present = [name for name in _TERMS if curve[name].any()]
    traces = [dots]
    if len(present) > 1:
        traces.append(marks.line(curve.index, curve.fitted, "Whole fit", THEORY, width=3.5))
    for name in present:
        label, colour, dash = _TERMS[name]
        dash = dash if len(present) > 1 else "solid"
        traces.append(marks.line(curve.index, curve[name], label, colour, dash=dash))
    # A term that fades away would otherwise stretch the axis over many empty decades.
    low = max(min(power.quantile(0.02), curve.fitted.min() / 30), curve.fitted.min() / 1e3)
    high = 2 * max(power.max(), curve.fitted.max())
    return figure(
        traces,
        axis("Frequency (slow cycles on the left)", type="log", dtick=1),
        axis("Power", type="log", dtick=1, range=np.log10([low, high]).tolist()),
    )


def profile_figure(profile: pd.DataFrame, estimate: Estimate, true_d: float | None) -> Figure:
    ratio, colour = profile.likelihood_ratio, method_colour(estimate.method)
    hover = "d = %{x:.3f}: %{y:.2f}<extra></extra>"
    traces = [
        marks.line(ratio.index, ratio, "", colour, showlegend=False, hovertemplate=hover),
        marks.points([estimate.d], [0.0], "Estimate", colour, size=10, hovertemplate=hover),
    ]
    guides = [marks.horizontal(LIKELIHOOD_95, THEORY, "dash", "95% cut-off")]
    if true_d is not None:
        guides.append(marks.vertical(true_d, TRUTH, "dash", "True d"))
    near = np.append(ratio.index[ratio <= _HIGHEST_RATIO], [] if true_d is None else [true_d])
    margin = 0.02 + 0.1 * np.ptp(near)
    return figure(
        traces,
        axis("Memory parameter d", range=[float(near.min() - margin), float(near.max() + margin)]),
        axis("Loss of fit (likelihood ratio)", range=[max(ratio.min(), -60) - 1, _HIGHEST_RATIO]),
        shapes=guides,
        showlegend=True,
    )
