"""What every service must offer, and the retries that they share."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from re import Pattern
from typing import ClassVar

from analytics.data.pulls import failures
from analytics.data.pulls.failures import PullError

FETCH_SECONDS = 12.0
BURST_SECONDS = 20.0

_RETRY_DELAYS = (0.2, 0.6)
_TURN_SECONDS = 0.25


@dataclass(frozen=True)
class Budget:
    """What one fetch may spend. `deadline` is monotonic time, and `take_turn` is `Pace`'s."""

    service: str
    deadline: float
    take_turn: Callable[[bool], bool]

    def another_request(self) -> None:
        """Call before each request of an attempt but the first, which is already counted."""
        while not self.take_turn(False):
            if time.monotonic() + _TURN_SECONDS > self.deadline:
                raise failures.pausing(self.service)
            time.sleep(_TURN_SECONDS)


class Provider(ABC):
    name: ClassVar[str]
    title: ClassVar[str]
    code_noun: ClassVar[str]
    code_examples: ClassVar[str]
    code_pattern: ClassVar[Pattern[str]]

    @abstractmethod
    def address(self) -> str:
        """Where the data comes from, so that copies from different places are kept apart."""

    @abstractmethod
    def fetch_once(self, code: str, budget: Budget) -> bytes:
        """The whole series as CSV, with ISO dates under "Date"."""

    def burst(self) -> int | None:
        """The most requests that may be sent in BURST_SECONDS, where the service has a limit."""
        return None

    def checked(self, code: object) -> str:
        text = code.strip() if isinstance(code, str) else ""
        if not (text.isascii() and self.code_pattern.fullmatch(text.upper())):
            raise PullError(
                f"{str(code)[:40]!r} is not a {self.title} {self.code_noun}. Give just one, such "
                f"as {self.code_examples}."
            )
        return text.upper()

    def fetch(self, code: str, take_turn: Callable[[bool], bool] = lambda _: True) -> bytes:
        budget = Budget(self.title, time.monotonic() + FETCH_SECONDS, take_turn)
        for delay in _RETRY_DELAYS:
            try:
                return self.fetch_once(code, budget)
            except PullError as error:
                if not error.transient or time.monotonic() + delay >= budget.deadline:
                    raise
                time.sleep(delay)
                if not take_turn(True):
                    raise
        return self.fetch_once(code, budget)
