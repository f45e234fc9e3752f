"""Parquet, a batch of rows at a time."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from arro3.core import DataType
from arro3.io import read_parquet

from .sheets import Contents, Sheet

_CELLS_AT_ONCE = 200_000


def unpack(data: bytes) -> Contents:
    schema = read_parquet(data).schema
    kept = [i for i, kind in enumerate(schema.types) if _is_flat(kind)]
    # pandas stores its index last, under a name of its own making if it had none.
    kept.sort(key=lambda i: not schema.names[i].startswith("__index_level_"))
    names = ["" if name.startswith("__index_level_") else name for name in schema.names]

    def rows() -> Iterator[Sequence[object]]:
        yield [names[i] for i in kept]
        for batch in read_parquet(data, batch_size=_CELLS_AT_ONCE // max(len(names), 1) + 1):
            yield from zip(*(_values(batch.column(i), schema.field(i)) for i in kept), strict=True)

    return Contents(lambda _: Sheet(len(kept), rows()))


def _is_flat(kind: Any) -> bool:
    binary = DataType.is_binary(kind) or DataType.is_large_binary(kind)
    return DataType.is_dictionary(kind) or not (binary or DataType.is_nested(kind))


def _values(column: Any, field: Any) -> Sequence[object]:
    kind, about = column.type, field.metadata_str
    if about.get("ARROW:extension:name") == "pandas.period":
        import pandas as pd

        frequency = json.loads(about["ARROW:extension:metadata"])["freq"]
        return [
            None if count is None else pd.Period(ordinal=count, freq=frequency).start_time
            for count in column.to_pylist()
        ]
    if DataType.is_float64(kind) or DataType.is_integer(kind):
        return list(column.to_pylist())
    texts = column.cast(DataType.string()).to_pylist()
    if DataType.is_floating(kind) or DataType.is_decimal(kind):
        return [None if text is None else float(text) for text in texts]
    return list(texts)
