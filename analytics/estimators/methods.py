"""The estimators of d by name, in the order in which tables list them."""

from analytics.estimators.contaminated import Contaminated
from analytics.estimators.exact_whittle import ExactWhittle, TwoStepWhittle
from analytics.estimators.local_whittle import FullyExtendedWhittle, LocalWhittle
from analytics.estimators.log_periodogram import LogPeriodogram, TrimmedLogPeriodogram
from analytics.estimators.method import BOTH, GROUPS, NOISE, PLAIN, SHIFTS, TRENDING, Method

__all__ = ["BOTH", "GROUPS", "METHODS", "NOISE", "PLAIN", "SHIFTS", "TRENDING"]

METHODS: dict[str, Method] = {
    "lw": LocalWhittle(),
    "gph": LogPeriodogram(),
    "elw": ExactWhittle(),
    "two_step_elw": TwoStepWhittle(),
    "felw": FullyExtendedWhittle(),
    "trimmed_lp": TrimmedLogPeriodogram(),
    "lwlfc": Contaminated("Whittle with shifts", shifts=True),
    "arfima_lfc": Contaminated("ARFIMA with shifts", shifts=True, arma=True),
    "lwp": Contaminated("Whittle with noise", noise=True),
    "lwplfc": Contaminated("Whittle with shifts and noise", shifts=True, noise=True),
    "parfima_lfc": Contaminated("ARFIMA with shifts and noise", shifts=True, noise=True, arma=True),
}
