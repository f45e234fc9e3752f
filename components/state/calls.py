"""A library call as data. The page runs it, caches it, and prints it in the exported script."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

R = TypeVar("R")
R_co = TypeVar("R_co", covariant=True)


@dataclass(frozen=True, eq=False)
class Call(Generic[R_co]):
    """Options must have a repr that identifies them: numbers, text, tuples, frozen dataclasses."""

    function: Callable[..., R_co]
    options: Mapping[str, Any]
    takes_series: bool
    after: "Call[Any] | None" = None

    def identity(self, leave_out: str | None = None) -> str:
        options = sorted(item for item in self.options.items() if item[0] != leave_out)
        earlier = self.after.identity() if self.after else ""
        return f"{earlier}{self.function.__module__}.{self.function.__qualname__}{options!r}"


def on_series(function: Callable[..., R], /, **options: Any) -> Call[R]:
    """`function(y, **options)`, where y is the series in view."""
    return Call(function, options, takes_series=True)


def on_residuals(fit: Call[Any], function: Callable[..., R], /, **options: Any) -> Call[R]:
    """`function(fit.residuals, **options)`."""
    return Call(function, options, takes_series=True, after=fit)


def call(function: Callable[..., R], /, **options: Any) -> Call[R]:
    """`function(**options)`, with no series."""
    return Call(function, options, takes_series=False)


def digest(content: str | bytes) -> str:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    return hashlib.blake2b(data, digest_size=12).hexdigest()
