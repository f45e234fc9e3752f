"""What every service must offer, and the retries that they share."""

import time
from abc import ABC, abstractmethod
from re import Pattern
from typing import ClassVar

from analytics.data.pulls.failures import PullError

FETCH_SECONDS = 12.0

_RETRY_DELAYS = (0.2, 0.6)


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
    def fetch_once(self, code: str, deadline: float) -> bytes:
        """The whole series as CSV, with ISO dates under "Date". `deadline` is monotonic time."""

    def burst(self) -> int | None:
        """The most series that may be fetched in twenty seconds, where the service has a limit."""
        return None

    def checked(self, code: object) -> str:
        text = code.strip() if isinstance(code, str) else ""
        if not (text.isascii() and self.code_pattern.fullmatch(text.upper())):
            raise PullError(
                f"{str(code)[:40]!r} is not a {self.title} {self.code_noun}. Give just one, such "
                f"as {self.code_examples}."
            )
        return text.upper()

    def fetch(self, code: str) -> bytes:
        deadline = time.monotonic() + FETCH_SECONDS
        for delay in _RETRY_DELAYS:
            try:
                return self.fetch_once(code, deadline)
            except PullError as error:
                if not error.transient or time.monotonic() + delay >= deadline:
                    raise
            time.sleep(delay)
        return self.fetch_once(code, deadline)
