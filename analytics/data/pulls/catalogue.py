"""Series worth pulling. `settings` are written as in the dashboard's query string."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Listing:
    """A common series, with the settings that suit it."""

    data: str
    title: str
    settings: Mapping[str, str]


@dataclass(frozen=True)
class Setup:
    """A paper's application. The services revise their data, so the last digits may differ."""

    title: str
    paper: str
    description: str
    route: str
    settings: Mapping[str, str]


_GROWTH = {"transform": "log_diff"}
_LEVEL = {"transform": "none"}
_VOLATILITY = {"transform": "log_squared_return"}

COMMON_SERIES = (
    Listing("fred:CPIAUCSL", "US consumer prices, monthly", _GROWTH),
    Listing("fred:CPILFESL", "US consumer prices without food and energy, monthly", _GROWTH),
    Listing("fred:PCEPI", "US consumption (PCE) prices, monthly", _GROWTH),
    Listing("fred:GDPC1", "US real GDP, quarterly", _GROWTH),
    Listing("fred:INDPRO", "US industrial production, monthly", _GROWTH),
    Listing("fred:PAYEMS", "US nonfarm employment, monthly", _GROWTH),
    Listing("fred:UNRATE", "US unemployment rate, monthly", _LEVEL),
    Listing("fred:M2SL", "US money stock M2, monthly", _GROWTH),
    Listing("fred:FEDFUNDS", "US federal funds interest rate, monthly", _LEVEL),
    Listing("fred:TB3MS", "US three-month Treasury bill interest rate, monthly", _LEVEL),
    Listing("fred:DGS10", "US ten-year Treasury bond yield, daily", _LEVEL),
    Listing("fred:T10Y2Y", "US yield spread, ten years less two, daily", _LEVEL),
    Listing("fred:CSUSHPISA", "US house prices (Case–Shiller), monthly", _GROWTH),
    Listing("fred:DCOILWTICO", "Crude oil price (WTI), daily", {"transform": "diff"}),
    Listing("fred:DEXUSEU", "Exchange rate, dollars per euro, daily", _GROWTH),
    Listing("fred:DEXJPUS", "Exchange rate, yen per dollar, daily", _GROWTH),
    Listing("yahoo:^GSPC", "S&P 500 stock index, daily", _VOLATILITY),
    Listing("yahoo:^IXIC", "Nasdaq Composite stock index, daily", _VOLATILITY),
    Listing("yahoo:^FTSE", "FTSE 100 stock index, daily", _VOLATILITY),
    Listing("yahoo:^N225", "Nikkei 225 stock index, daily", _VOLATILITY),
    Listing("yahoo:^VIX", "VIX volatility index, daily", _LEVEL),
    Listing("yahoo:BTC-USD", "Bitcoin in dollars, daily", _GROWTH),
    Listing("yahoo:GC=F", "Gold futures, daily", _GROWTH),
)

_INT = "Iacone, Nielsen and Taylor (2021)"


def _span(data: str, start: str, end: str, transform: str) -> dict[str, str]:
    column = {"column": "Close"} if data.startswith("yahoo:") else {}
    return {"data": data, **column, "start": start, "end": end, "transform": transform}


# Settings carry across pages, so these leave out whatever is already their own page's default.
PAPER_SETUPS = (
    Setup(
        "US inflation, 1970–2019",
        _INT,
        "Does inflation have long memory, or only a mean that shifted?",
        "/",
        _span("fred:CPIAUCSL", "1970-01", "2019-12", "log_diff"),
    ),
    Setup(
        "US GDP growth, 1947–2019",
        _INT,
        "Is output less persistent than a unit root, once changes in mean growth are allowed for?",
        "/",
        _span("fred:GDPC1", "1947Q1", "2019Q4", "log_diff")
        | {"alternative": "less", "max_breaks": "3"},
    ),
    Setup(
        "Bitcoin returns, 2014–2019",
        _INT,
        "Do returns have long memory, or did the boom of 2017 only make it look so?",
        "/",
        _span("yahoo:BTC-USD", "2014-09-17", "2019-12-31", "log_diff") | {"max_breaks": "3"},
    ),
    Setup(
        "VIX, 2000–2019",
        _INT,
        "Does the persistence of volatility survive as many as ten breaks?",
        "/",
        _span("yahoo:^VIX", "2000", "2019", "none") | {"spacing": "0.05", "max_breaks": "10"},
    ),
    Setup(
        "US real GDP and its trend, 1947–2019",
        "Abadir, Distaso and Giraitis (2022)",
        "A joint test that log output has a unit root and no trend.",
        "/unit-root",
        _span("fred:GDPC1", "1947Q1", "2019Q3", "log"),
    ),
    Setup(
        "S&P 500 volatility, 1962–2004",
        "Hou (2014)",
        "How large is d, once level shifts and noise are allowed for?",
        "/estimate",
        _span("yahoo:^GSPC", "1962-07-02", "2004-03-25", "log_squared_return")
        | {"offset": "1e-05"},
    ),
)
