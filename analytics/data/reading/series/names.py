"""A name for each series, and the one that the first release gave it."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from analytics.data.reading.cells.decoding import tidy
from analytics.data.reading.layouts.raw_series import RawSeries
from analytics.data.reading.vocabulary import PERIOD_NAMES

Names = dict[RawSeries, str]


def current_names(series: list[RawSeries], former: Names) -> Names:
    """No series takes a name that an older link uses for another."""
    labels = _told_apart(series, [" / ".join(raw.label) for raw in series])
    names = dict(zip(series, _numbered(labels), strict=True))
    owners = {name: raw for raw, name in former.items() if raw.offered}
    taken = {raw for raw, name in names.items() if owners.get(name, raw) is not raw}
    kept = (former.get(raw, name) if raw in taken else name for raw, name in names.items())
    return dict(zip(series, _numbered(kept), strict=True)) if taken else names


def former_names(series: list[RawSeries], code_pages: tuple[str, str] | None) -> Names:
    labels = {raw: " / ".join(raw.former.label) for raw in series if raw.former}
    names = _told_apart(list(labels), list(labels.values()))
    if code_pages and code_pages[0] != code_pages[1]:
        garbled = (
            n.encode(code_pages[0], "replace").decode(code_pages[1], "replace") for n in names
        )
        names = [" ".join(tidy(name).split()) for name in garbled]
    return dict(zip(labels, _numbered(names), strict=True))


def _told_apart(series: list[RawSeries], labels: list[str]) -> list[str]:
    """A label's longest series keeps it. The others add their frequency or title."""
    if len(set(labels)) == len(labels):
        return labels
    sizes: dict[str, Counter[int]] = defaultdict(Counter)
    for label, raw in zip(labels, series, strict=True):
        sizes[label][raw.period] += len(raw.values)
    names = [
        label
        if raw.period == sizes[label].most_common(1)[0][0]
        else f"{label} ({PERIOD_NAMES.get(raw.period, 'undated')})"
        for label, raw in zip(labels, series, strict=True)
    ]
    titles = defaultdict(set)
    for name, raw in zip(names, series, strict=True):
        titles[name].add(raw.title)
    return [
        f"{raw.title} / {name}" if raw.title and len(titles[name]) > 1 else name
        for name, raw in zip(names, series, strict=True)
    ]


def _numbered(names: Iterable[str]) -> list[str]:
    taken: dict[str, None] = {}
    copies: Counter[str] = Counter()
    for name in names:
        unique = name
        while unique in taken:
            copies[name] += 1
            unique = f"{name} ({copies[name] + 1})"
        taken[unique] = None
    return list(taken)
