"""An explanation in plain words: what is settled, what is not, and what would help."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from analytics.core.words import counted, date_label, fixed, listing

SETTLED = 0.75
_SURE = 0.9
_NAMED_BREAKS = 4


def percent(probability: float) -> str:
    """Draws cannot show certainty, so neither does this."""
    if probability > 0.99:
        return "over 99%"
    return "under 1%" if probability < 0.01 else f"{probability:.0%}"


def settle(probability: float) -> bool | None:
    return True if probability >= SETTLED else False if probability <= 1 - SETTLED else None


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The numbers that the words rest on. `memory`, `breaks` and so on are probabilities."""

    probabilities: Mapping[str, float]
    memory: float
    breaks: float
    unit_root: float
    trend: float
    d: float
    d_interval: tuple[float, float]
    confidence: float
    likely: pd.DataFrame
    index: pd.Index
    seasons: str | None
    outliers: int

    @property
    def answer(self) -> str:
        if settle(self.memory) is None and settle(self.breaks) is None:
            return "undecided"
        return max(self.probabilities, key=self.probabilities.__getitem__)

    @property
    def headline(self) -> str:
        memory, breaks = settle(self.memory), settle(self.breaks)
        kind = "a unit root" if settle(self.unit_root) else "long memory"
        found = self._breaks_in_brief()
        about = " about a trend" if settle(self.trend) else ""
        rivals = self.probabilities["neither"] < 1 - SETTLED
        phrase = {
            (True, True): f"{kind}, and {found}",
            (True, False): f"{kind}{about}, not breaks",
            (True, None): f"{kind}{about}, with or without a break",
            (False, True): f"{found}, not long memory",
            (False, False): f"neither long memory nor breaks: only short-lived swings{about}",
            (False, None): "no long memory, with or without a break",
            (None, True): f"{found}, with or without long memory",
            (None, False): "no breaks, with or without long memory",
            (None, None): "undecided: "
            + ("long memory and breaks both fit" if rivals else "the sample cannot tell"),
        }[memory, breaks]
        doubts = [min(p, 1 - p) for p in (self.memory, self.breaks) if settle(p) is not None]
        if doubts and max(doubts) > 1 - _SURE:
            phrase = f"probably {phrase}"
        return phrase[0].upper() + phrase[1:]

    @property
    def text(self) -> str:
        parts = (self._memory(), self._breaks(), self._allowances(), self._help())
        return " ".join(part for part in parts if part)

    @property
    def _leading(self) -> pd.DataFrame:
        """The settled breaks or, where none is, all the likely ones."""
        sure = self.likely[self.likely["probability"] >= SETTLED]
        return sure if len(sure) else self.likely

    def _breaks_in_brief(self) -> str:
        named = self._leading
        if len(named) != 1:
            least = "at least " if len(named) < len(self.likely) else ""
            return least + counted(len(named), "break") if len(named) else "breaks"
        slope = " in the slope" if named["kind"].iloc[0] == "slope" else ""
        return f"a break{slope} after {self._dates(named)}"

    def _dates(self, breaks: pd.DataFrame) -> str:
        dates = [date_label(date, self.index) for date in breaks["date"]]
        numbered = isinstance(self.index, pd.RangeIndex) and self.index[0] in (0, 1)
        noun = ("observation " if len(dates) == 1 else "observations ") if numbered else ""
        return noun + listing(dates)

    def _memory(self) -> str:
        chance = f"The probability of long memory is {percent(self.memory)}"
        if settle(self.memory) is False:
            return f"{chance}, so shocks seem to die out quickly."
        low, high = (fixed(end) for end in self.d_interval)
        span = f"{self.confidence:.0%} interval {low} to {high}"
        if settle(self.memory) is None:
            return f"{chance}, and d is uncertain ({span})."
        if settle(self.unit_root):
            root = f"The probability of a unit root is {percent(self.unit_root)}"
            size = f"d is about {fixed(self.d)}" + (f" ({span})" if low != high else "")
            return f"{root}: {size}, so shocks never fade."
        fate = "so shocks fade slowly" if self.d < 0.5 else "so shocks fade very slowly"
        if settle(self.unit_root) is None:
            fate = f"and a unit root, under which shocks never fade, has {percent(self.unit_root)}"
        return f"{chance}: d is about {fixed(self.d)} ({span}), {fate}."

    def _breaks(self) -> str:
        chance = f"The probability of at least one break is {percent(self.breaks)}"
        if len(self.likely) > _NAMED_BREAKS:
            return f"{chance}; {len(self.likely)} dates stand out."
        if len(self.likely):
            others = self.likely.drop(self._leading.index)
            also = f", and perhaps also after {self._dates(others)}" if len(others) else ""
            return f"{chance}, most likely after {self._dates(self._leading)}{also}."
        return f"{chance}, but no one date stands out." if self.breaks > 0.5 else f"{chance}."

    def _allowances(self) -> str:
        allowed = ["a trend"] if settle(self.trend) else []
        allowed += [f"a pattern by {self.seasons}"] if self.seasons else []
        allowed += [counted(self.outliers, "outlier")] if self.outliers else []
        return f"This allows for {listing(allowed)}." if allowed else ""

    def _help(self) -> str:
        if settle(self.memory) is not None:
            return ""
        if self.breaks > 1 - SETTLED:
            return (
                "Many small breaks and long memory look alike; a longer span, or the dates of "
                "breaks that you know of, would help to tell them apart."
            )
        return "Slow short-run swings and long memory look alike; a longer span would help."
