"""Removing seasons and replacing outliers on request, and saying what was done."""

import pandas as pd

from analytics.core.checks import check_count
from analytics.core.errors import InputError
from analytics.core.outliers import find_outliers, outlier_dates, replace_outliers
from analytics.core.seasons import SeasonalFit, fit_seasons
from analytics.core.words import counted
from analytics.data.missing import Remarks

SEASON = {"keep": "Keep them", "remove": "Remove them"}
OUTLIERS = {"keep": "Keep them", "replace": "Replace them"}


def check_season(season: object) -> str | int:
    if not isinstance(season, str):
        return check_count(season, "season", 2)
    if season not in SEASON:
        raise InputError(
            f"season is {season!r}; use 'keep', 'remove' or a period such as 12.", "season"
        )
    return season


def adjusted(
    series: pd.Series, season: str | int, outliers: str, remarks: Remarks
) -> tuple[pd.Series, SeasonalFit | None]:
    """The series with what was asked taken out, and the seasons that were removed."""
    if season == "keep" and outliers == "keep":
        return series, None
    if season == "remove" and not isinstance(series.index, pd.DatetimeIndex):
        raise InputError(
            "Seasons are found from the dates, and this series has none. Give the length of the "
            "cycle instead, such as 12.",
            "season",
        )
    values = series.to_numpy()
    # Seasons that are kept are still fitted, so that a regular peak is not taken for an outlier.
    fit = fit_seasons(values, series.index, season if isinstance(season, int) else "auto")
    if season != "keep":
        found = f"Removed the seasonal pattern, by {fit.words}." if fit else None
        remarks.add(found or "The dates show no clear seasonal pattern, so none was removed.")
    if fit:
        values = values - fit.component
    if outliers == "replace":
        places = find_outliers(values)
        if len(places):
            remarks.add(
                f"Replaced {counted(len(places), 'outlier')}, at "
                f"{outlier_dates(values, series.index, places)}, by straight lines."
            )
            values = replace_outliers(values, places)
        else:
            remarks.add("Found no outliers to replace.")
        if season == "keep":
            kept = series.copy()
            kept.iloc[places] = (values + fit.component if fit else values)[places]
            return kept, None
    return pd.Series(values, index=series.index, name=series.name), fit
