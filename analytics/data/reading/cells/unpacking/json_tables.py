"""The largest table in a JSON document, however deep it lies and whichever way it is turned."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from math import prod
from typing import Any

from .sheets import Contents, NoTableError, Sheet

_DEEPEST = 8
_HEADING_KEYS = ("columns", "column_names", "fields", "headers", "header")

# A table, with the number of its cells that count as data.
Candidate = tuple[int, Sheet]


def unpack(data: bytes) -> Contents:
    try:
        document = json.loads(data, strict=False)
    except json.JSONDecodeError:  # one record a line
        document = [json.loads(line) for line in data.splitlines() if line.strip()]
    _, sheet = max(_tables(document, "", _DEEPEST), key=lambda found: found[0], default=(0, None))
    if sheet is None:
        raise NoTableError
    return Contents(lambda _: sheet)


def _tables(node: Any, name: str, depth: int) -> Iterator[Candidate]:
    """Of tables of one size the first wins, so an object comes before its parts."""
    if not depth or not node or _is_value(node):
        return
    items = list(node.values()) if isinstance(node, dict) else node
    if isinstance(node, dict):
        yield from _cube(node)
        yield from _headed_rows(node)
        yield from _columns(node)
        yield from _keyed(node, name)
    elif all(isinstance(item, dict) for item in items):
        yield from _records([_flat(item) for item in items])
    elif all(_is_vector(item) for item in items):
        yield _sheet(None, items)
    elif _is_vector(node):
        yield _sheet([name] if name else None, [[item] for item in items])
    children = node.items() if isinstance(node, dict) else ((name, item) for item in node)
    if len(node) <= 200:  # more than that are rows, and not parts of an envelope
        for key, child in children:
            yield from _tables(child, key, depth - 1)


def _is_value(node: Any) -> bool:
    return not isinstance(node, dict | list)


def _is_vector(node: Any) -> bool:
    return isinstance(node, list) and all(map(_is_value, node))


def _flat(record: dict[str, Any], prefix: str = "", depth: int = _DEEPEST) -> dict[str, Any]:
    """Inner objects' fields as `outer.inner`."""
    if all(map(_is_value, record.values())) and not prefix:
        return record
    flat = {}
    for key, item in record.items():
        if isinstance(item, list) and len(item) == 1 and isinstance(item[0], dict):
            item = item[0]
        if isinstance(item, dict) and depth:
            flat.update(_flat(item, f"{prefix}{key}.", depth - 1))
        else:
            flat[prefix + key] = item
    return flat


def _sheet(names: Sequence[object] | None, rows: Sequence[Sequence[object]]) -> Candidate:
    width = max(map(len, chain([names or ()], rows)))
    all_rows: Iterable[Sequence[object]] = chain([names], rows) if names else rows
    padded = ([*row, *[None] * (width - len(row))] for row in all_rows)
    return sum(map(len, rows)) if len(rows) > 1 else 0, Sheet(width, padded, bool(names))


def _records(
    records: list[dict[str, Any]], key_name: str = "", keys: Sequence[str] = ()
) -> Iterator[Candidate]:
    """[{"date": …, "value": …}, …]; and [{"name": …, "data": [{…}, …]}, …] as a long table."""
    fields = dict.fromkeys(chain.from_iterable(records))
    inner = [key for key, item in records[0].items() if _holds_records(item)]
    if inner and not keys:
        key = max(inner, key=lambda key: len(records[0][key]))
        yield from _records([
            {name: item for name, item in record.items() if _is_value(item)} | _flat(row)
            for record in records
            if _holds_records(record.get(key))
            for row in record[key]
        ])  # fmt: skip
    nested = {key for record in records for key, item in record.items() if not _is_value(item)}
    names = [name for name in fields if name not in nested]
    rows = ([*keys[i : i + 1], *map(record.get, names)] for i, record in enumerate(records))
    header = [key_name, *names] if keys else names
    size = sum(map(len, records)) + len(keys) if len(records) > 1 and names else 0
    yield size, Sheet(len(header), chain([header], rows))


def _holds_records(node: Any) -> bool:
    return isinstance(node, list) and len(node) > 2 and all(isinstance(row, dict) for row in node)


def _key_name(keys: Iterable[str]) -> str:
    """pandas writes dates as milliseconds, which only a heading marks as dates."""
    return "date" if any(key.lstrip("-").isdigit() and len(key) > 8 for key in keys) else ""


def _keyed(node: dict[str, Any], name: str) -> Iterator[Candidate]:
    """{"2020": 1.5, …}, {"2020": {"a": 1.5}, …} and {"a": {"2020": 1.5, …}, …}."""
    if all(map(_is_value, node.values())):
        yield _sheet([_key_name(node), name or "value"], list(node.items()))
    elif all(isinstance(item, dict) for item in node.values()):
        inner = list(dict.fromkeys(chain.from_iterable(node.values())))
        if len(inner) <= len(node):
            yield from _records(list(map(_flat, node.values())), _key_name(node), list(node))
        elif all(_is_value(item) for column in node.values() for item in column.values()):
            rows = ([key, *(column.get(key) for column in node.values())] for key in inner)
            # Objects with unrelated keys, such as the facts beside the data, are not columns.
            filled = sum(map(len, node.values()))
            size = filled + len(inner) if filled > len(inner) or len(node) == 1 else 0
            yield size, Sheet(len(node) + 1, chain([[_key_name(inner), *node]], rows))


def _columns(node: dict[str, Any]) -> Iterator[Candidate]:
    """{"date": […], "value": […]}, where the lists may lie in inner objects."""
    vectors = {key: item for key, item in _flat(node).items() if _is_vector(item)}
    length = max(map(len, vectors.values()), default=0)
    columns = {key: item for key, item in vectors.items() if len(item) == length}
    if length > 1:
        names = [key.rpartition(".")[2] or key if key not in node else key for key in columns]
        names = names if len(set(names)) == len(names) else list(columns)
        if "index" in node and "index" in columns:
            names[list(columns).index("index")] = _key_name(map(str, columns["index"]))
        rows = zip(*columns.values(), strict=True)
        yield length * len(names), Sheet(len(names), chain([names], rows))


def _headed_rows(node: dict[str, Any]) -> Iterator[Candidate]:
    """{"columns": […], "data": [[…], …]}, perhaps with an "index"."""
    names = next((node[key] for key in _HEADING_KEYS if _is_vector(node.get(key))), None)
    for rows in node.values() if names else ():
        if isinstance(rows, list) and rows and all(map(_is_vector, rows)):
            index = node.get("index")
            if _is_vector(index) and len(node["index"]) == len(rows):
                dated = [[key, *row] for key, row in zip(node["index"], rows, strict=True)]
                yield _sheet([_key_name(map(str, node["index"])), *(names or ())], dated)
            else:
                yield _sheet(names, rows)


def _cube(node: dict[str, Any]) -> Iterator[Candidate]:
    """JSON-stat, which statistical offices serve: one list of values over several dimensions."""
    dimensions, values = node.get("dimension"), node.get("value")
    if not isinstance(dimensions, dict) or _is_value(values):
        return
    names = node.get("id") or dimensions["id"]
    labels = []
    for name in names:
        category = dimensions[name]["category"]
        order = category.get("index") or list(category["label"])
        codes = sorted(order, key=order.__getitem__) if isinstance(order, dict) else order
        labels.append([category.get("label", {}).get(code, code) for code in codes])
    count = prod(map(len, labels))
    cells = values if isinstance(values, list) else map(node["value"].get, map(str, range(count)))
    rows = ([*key, value] for key, value in zip(product(*labels), cells, strict=True))
    # Nothing else in such a document is data, however long its lists of labels are.
    yield 2**62, Sheet(len(names) + 1, chain([[*names, "value"]], rows))
