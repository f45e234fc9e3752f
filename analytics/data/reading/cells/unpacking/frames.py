"""From a pandas frame to a sheet."""

from collections.abc import Iterator, Sequence

import pandas as pd

from .sheets import Sheet

_CELLS_AT_ONCE = 200_000


def frame_sheet(frame: pd.DataFrame) -> Sheet:
    def rows() -> Iterator[Sequence[object]]:
        yield [str(name) for name in frame.columns]
        step = _CELLS_AT_ONCE // max(frame.shape[1], 1) + 1
        for start in range(0, len(frame), step):
            part = frame.iloc[start : start + step]
            yield from zip(*(_values(column) for _, column in part.items()), strict=True)

    return Sheet(frame.shape[1], rows())


def _values(column: pd.Series) -> list[object]:
    if column.dtype == "float32":  # 1.1 as it was typed, and not 1.10000002
        return [float(text) for text in column.to_numpy().astype(str)]
    texts = column.astype(str) if column.dtype.kind == "M" else column
    return list(texts.astype(object).where(column.notna(), None))
