"""Real series that work offline, made from the data that statsmodels and arch ship."""

import importlib
import importlib.util
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.core.checks import check_choice
from analytics.data.transforms import prepare


@dataclass(frozen=True)
class Example:
    """`settings` suit the series, and are written as in the dashboard's query string."""

    title: str
    description: str
    source: str
    units: str
    settings: Mapping[str, str]
    build: Callable[[], pd.Series] = field(repr=False)


def example(name: str = "us_inflation") -> pd.Series:
    """A real, dated series that is ready to analyse, and needs no internet.

    Parameters
    ----------
    name : str, default "us_inflation"
        "us_inflation", "us_core_inflation", "us_cpi", "us_gdp", "nile_flow", "sp500_returns" or
        "sp500_volatility". `EXAMPLES` gives each one's description, source and units.

    Returns
    -------
    Series
        A copy, named with the example's title.

    Examples
    --------
    >>> nile = fracbreak.example("nile_flow")
    >>> nile.name, len(nile), nile.index[0].year
    ('Nile flow at Aswan', 100, 1871)
    """
    if not (isinstance(name, str) and name in TABLE_EXAMPLES):
        check_choice(name, "name", EXAMPLES)
    return _built(name).copy()


def example_table() -> pd.DataFrame:
    """Ten quarterly series of the US economy from 1959 to 2009, as they are published.

    Returns
    -------
    DataFrame
        A column for each series, untransformed. The data ship with statsmodels.

    Examples
    --------
    >>> table = fracbreak.example_table()
    >>> table.shape, table.columns[0]
    ((203, 10), 'Real GDP')
    """
    return pd.DataFrame({shown.title: _built(name) for name, shown in TABLE_EXAMPLES.items()})


@cache
def _built(name: str) -> pd.Series:
    series = ALL_EXAMPLES[name].build()
    index = pd.DatetimeIndex(series.index, name="date").as_unit("s")
    return pd.Series(series.to_numpy(dtype=float), index=index, name=ALL_EXAMPLES[name].title)


def _shipped(module: str, file: str) -> pd.DataFrame:
    """Read a package's data file in place, since importing the package takes over a second."""
    package, *folders = module.split(".")
    spec = importlib.util.find_spec(package)
    if spec and spec.origin:
        path = Path(spec.origin).parent.joinpath(*folders, file)
        if path.is_file():
            return pd.read_csv(path)
    loader = importlib.import_module(module)
    return loader.load().reset_index() if package == "arch" else loader.load_pandas().data


def _macro(column: str) -> pd.Series:
    table = _shipped("statsmodels.datasets.macrodata", "macrodata.csv")
    months = {"year": table["year"], "month": 3 * table["quarter"] - 2, "day": 1}
    return table[column].set_axis(pd.to_datetime(months))


def _nile() -> pd.Series:
    table = _shipped("statsmodels.datasets.nile", "nile.csv")
    return table["volume"].set_axis(pd.to_datetime({"year": table["year"], "month": 1, "day": 1}))


def _from_arch(folder: str, file: str, column: str) -> pd.Series:
    table = _shipped(f"arch.data.{folder}", file)
    return table[column].set_axis(pd.to_datetime(table["Date"], format="%m/%d/%Y"))


def _core_prices() -> pd.Series:
    return _from_arch("core_cpi", "core-cpi.csv.gz", "CPILFESL")


def _sp500() -> pd.Series:
    return _from_arch("sp500", "sp500.csv.gz", "Adj Close")


_BLS = "US Bureau of Labor Statistics, through FRED, as shipped with"
_SP500 = "Yahoo Finance, as shipped with arch"
_SHORT_MEMORY = {"d0": "0", "test": "semiparametric", "model": "level"}
_UNIT_ROOT = {
    "d0": "1",
    "test": "parametric",
    "model": "slope",
    "n_breaks": "1",
    "alternative": "two-sided",
}

EXAMPLES = {
    "us_inflation": Example(
        "US inflation",
        "Quarterly growth of US consumer prices from 1959 to 2009, through the Great Inflation "
        "and the calm that followed.",
        f"{_BLS} statsmodels",
        "% a year",
        _SHORT_MEMORY,
        lambda: 400 * prepare(_macro("cpi"), "log_diff"),
    ),
    "us_core_inflation": Example(
        "US core inflation",
        "Monthly growth of US consumer prices without food and energy, from 1957 to 2018.",
        f"{_BLS} arch",
        "% a year",
        _SHORT_MEMORY,
        lambda: 1200 * prepare(_core_prices(), "log_diff"),
    ),
    "us_cpi": Example(
        "US consumer prices (log)",
        "The logarithm of the US consumer price index, quarterly from 1959 to 2009: a trend "
        "whose slope is inflation.",
        f"{_BLS} statsmodels",
        "log of the index, 1982–84 = 100",
        _UNIT_ROOT,
        lambda: np.log(_macro("cpi")),
    ),
    "us_gdp": Example(
        "US real GDP (log)",
        "The logarithm of US real output, quarterly from 1959 to 2009: the classic contest "
        "between a unit root and a broken trend.",
        "US Bureau of Economic Analysis, through FRED, as shipped with statsmodels",
        "log of billions of 2005 dollars",
        _UNIT_ROOT,
        lambda: np.log(_macro("realgdp")),
    ),
    "nile_flow": Example(
        "Nile flow at Aswan",
        "The Nile's yearly flow from 1871 to 1970, which looks persistent until its drop after "
        "1898 is allowed for.",
        "Cobb (1978), as shipped with statsmodels",
        "100 million cubic metres",
        _SHORT_MEMORY,
        _nile,
    ),
    "sp500_returns": Example(
        "S&P 500 returns",
        "Daily log returns of the S&P 500 from 1999 to 2018, which should have no memory if "
        "markets are efficient.",
        _SP500,
        "% a day",
        _SHORT_MEMORY,
        lambda: 100 * prepare(_sp500(), "log_diff"),
    ),
    "sp500_volatility": Example(
        "S&P 500 volatility",
        "Log squared daily returns of the S&P 500 from 1999 to 2018, where calm and turbulent "
        "spells last for years.",
        _SP500,
        "log squared return",
        _SHORT_MEMORY,
        lambda: prepare(_sp500(), "log_squared_return"),
    ),
}

_DOLLARS = "billions of 2005 dollars"
TABLE_SOURCE = "US statistical agencies and the Federal Reserve, as shipped with statsmodels"
# Each column of `example_table` is an example too, so that a row of a screen can be opened alone.
TABLE_EXAMPLES = {
    f"us_macro_{column}": Example(
        title,
        "A quarterly series of the US economy.",
        TABLE_SOURCE,
        units,
        {},
        partial(_macro, column),
    )
    for column, title, units in (
        ("realgdp", "Real GDP", _DOLLARS),
        ("realcons", "Consumption", _DOLLARS),
        ("realinv", "Investment", _DOLLARS),
        ("realgovt", "Federal spending", _DOLLARS),
        ("realdpi", "Disposable income", _DOLLARS),
        ("cpi", "Consumer prices", "1982–84 = 100"),
        ("m1", "Money (M1)", "billions of dollars"),
        ("tbilrate", "Treasury bill rate", "% a year"),
        ("unemp", "Unemployment rate", "%"),
        ("pop", "Population", "millions"),
    )
}
ALL_EXAMPLES = EXAMPLES | TABLE_EXAMPLES
