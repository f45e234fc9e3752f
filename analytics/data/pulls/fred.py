"""FRED: its graph download, which needs no key, or its API when FRED_API_KEY is set."""

import csv
import json
import math
import os
import re
from datetime import date

from analytics.core.errors import InputError
from analytics.data.pulls import failures
from analytics.data.pulls.download import download
from analytics.data.pulls.provider import Budget, Provider

GRAPH_URL = "https://fred.stlouisfed.org/graph/fredgraph.csv"
API_URL = "https://api.stlouisfed.org/fred/series/observations"

_WEBSITE = "fred.stlouisfed.org"
_MOST_PAGES = 5

Observations = list[tuple[str, str]]


class Fred(Provider):
    name = "fred"
    title = "FRED"
    code_noun = "series id"
    code_examples = "CPIAUCSL or DGS10"
    code_pattern = re.compile(r"[A-Z0-9][A-Z0-9_]{0,49}")

    def address(self) -> str:
        return _mirror() or GRAPH_URL

    def burst(self) -> int | None:
        # Ten downloads in twenty seconds are reported to get an address blocked for an hour,
        # and the API allows 120 requests a minute.
        return None if _mirror() else 35 if _api_key() else 8

    def fetch_once(self, code: str, budget: Budget) -> bytes:
        source = self._from_api if _api_key() and not _mirror() else self._from_graph
        try:
            rows = [(date.fromisoformat(day), _value(text)) for day, text in source(code, budget)]
        except InputError:
            raise
        except (ValueError, LookupError, TypeError, AttributeError, csv.Error):
            rows = None  # The error may quote the reply, and the reply may quote the key.
        if rows is None:
            raise failures.unreadable(self.title)
        if not any(value for _, value in rows):
            raise failures.empty(self.title, code)
        lines = [f"Date,{code}\n", *(f"{day},{value}\n" for day, value in sorted(rows))]
        return "".join(lines).encode()

    def _from_graph(self, code: str, budget: Budget) -> Observations:
        status, body, retry_after = download(self.address(), {"id": code}, budget)
        if status == 404:
            raise failures.unknown(self.title, code, _WEBSITE)
        if failure := failures.refusal(self.title, status, body, retry_after):
            raise failure
        if not body.strip():
            return []
        header, *rows = filter(None, csv.reader(body.decode("utf-8-sig").strip().splitlines()))
        if "date" not in header[0].lower():
            raise ValueError("no date column")
        column = header.index(code) if code in header else 1
        return [(row[0], row[column]) for row in rows]

    def _from_api(self, code: str, budget: Budget) -> Observations:
        rows: Observations = []
        for _ in range(_MOST_PAGES):
            if rows:
                budget.another_request()
            query = {"series_id": code, "file_type": "json", "offset": str(len(rows))}
            status, body, retry_after = download(API_URL, query | {"api_key": _api_key()}, budget)
            if status == 400 and b"does not exist" in body:
                raise failures.unknown(self.title, code, _WEBSITE)
            if status == 400 and b"api_key" in body:
                raise failures.PullError(
                    "FRED does not accept the key in FRED_API_KEY. Correct it, or unset it: "
                    "FRED also works without a key."
                )
            if failure := failures.refusal(self.title, status, body, retry_after):
                raise failure
            page = json.loads(body) if body.strip() else {"observations": []}
            rows += [(row["date"], row["value"]) for row in page["observations"]]
            if not page["observations"] or len(rows) >= page.get("count", 0):
                return rows
        raise failures.too_large(self.title)


def _value(text: str) -> str:
    """A number in FRED's own digits, or nothing where it is missing."""
    text = text.strip()
    return text if text not in ("", ".") and math.isfinite(float(text)) else ""


def _mirror() -> str:
    return os.environ.get("FRACBREAK_FRED_URL", "").strip()


def _api_key() -> str:
    return os.environ.get("FRED_API_KEY", "").strip()
