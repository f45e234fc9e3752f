"""The dashboard's only state: one frozen object that parses from and prints to a query string."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar
from urllib.parse import parse_qsl, urlencode

from components.state.keys import Key, to_text

T = TypeVar("T")

_LONGEST_VALUE = 1000
_LONGEST_QUOTE = 40


@dataclass(frozen=True)
class Settings:
    """`given` is what the URL says, other pages' keys included, so that they carry across.

    `suited` replaces a key's own default with one that suits the series in view.
    """

    given: Mapping[str, str] = field(default_factory=dict)
    suited: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def parse(cls, query: str) -> "Settings":
        pairs = parse_qsl(query.removeprefix("?"))
        return cls({name: value[:_LONGEST_VALUE] for name, value in pairs if value.strip()})

    def query(self) -> str:
        return urlencode(self.given, safe=":,")

    def __getitem__(self, key: Key[T]) -> T:
        """The first that reads of the given value, the suited one and the default."""
        for layer in (self.given, self.suited):
            if key.name in layer and _expectation(key, layer[key.name]) is None:
                return key.parse(layer[key.name])
        return key.parse(key.default)

    def changed(self, **values: Any) -> "Settings":
        """A copy with these values; None removes a key."""
        merged = {**self.given, **{name: to_text(value) for name, value in values.items()}}
        return replace(self, given={name: value for name, value in merged.items() if value})

    def junk(self, keys: Iterable[Key[Any]]) -> dict[str, str]:
        """For each key whose given value does not read, what is wrong with it."""
        faults = {}
        for key in keys:
            raw = self.given.get(key.name)
            if raw is not None and (expected := _expectation(key, raw)):
                quoted = raw if len(raw) <= _LONGEST_QUOTE else raw[:_LONGEST_QUOTE] + "…"
                faults[key.name] = f"“{quoted}” cannot be used: it must be {expected}."
        return faults

    def without(self, names: Iterable[str]) -> "Settings":
        return self.changed(**dict.fromkeys(names))


def _expectation(key: Key[Any], raw: str) -> str | None:
    try:
        key.parse(raw)
    except ValueError as error:
        return str(error)
    return None
