"""R's .rds and .RData. They are parsed as data: R is not needed, and functions are passed over."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
import rdata

from .frames import frame_sheet
from .sheets import Contents, NoTableError

Attributes = Mapping[str, Any]

_DEEPEST_LIST = 2


def unpack(data: bytes) -> Contents:
    classes: dict[Any, Any] = {**rdata.conversion.DEFAULT_CLASS_MAP, **_CLASSES}
    saved = rdata.conversion.convert(
        rdata.parser.parse_data(data), classes, default_encoding="utf8"
    )
    frames = dict(_frames("", saved, _DEEPEST_LIST))
    if not frames:
        raise NoTableError
    names = [] if list(frames) == [""] else list(frames)
    return Contents(lambda position: frame_sheet(list(frames.values())[position]), names)


def _frames(name: str, saved: Any, depth: int) -> Iterator[tuple[str, pd.DataFrame]]:
    """Every object with rows, also inside named lists."""
    if isinstance(saved, dict) and depth:
        for key, item in saved.items():
            yield from _frames(f"{name}${key}" if name else str(key), item, depth - 1)
    elif isinstance(saved, pd.DataFrame):
        yield name, _with_row_names(saved)
    elif getattr(saved, "ndim", 0) in (1, 2) and saved.dtype.kind in "iuf":
        frame = _columns(saved)
        if frame.shape[1] == 1 and name and list(frame.columns) == ["x"]:
            frame.columns = [name]
        yield name, _with_row_names(frame)


def _with_row_names(frame: pd.DataFrame) -> pd.DataFrame:
    if frame.index.name is None and frame.index.dtype.kind in "iu":
        return frame
    return frame.reset_index(names=frame.index.name or "", allow_duplicates=True)


def _numbers(vector: Any) -> np.ndarray:
    plain = vector if isinstance(vector, np.ndarray) else np.asarray(vector)
    return np.ma.filled(plain.astype(float), np.nan)


def _columns(array: Any) -> pd.DataFrame:
    """A vector or a matrix, with the names that it has."""
    frame = pd.DataFrame(_numbers(array).reshape(len(array), -1))
    frame.columns = ["x"] if frame.shape[1] == 1 else [f"V{i + 1}" for i in frame.columns]
    for axis, dimension in zip(("index", "columns"), getattr(array, "dims", ()), strict=False):
        if dimension in array.coords:
            setattr(frame, axis, array.coords[dimension].to_numpy())
    return frame


def _days(vector: Any, _: Attributes) -> pd.Index:
    return pd.Index((np.floor(_numbers(vector)) * 86_400).astype("datetime64[s]"))


def _instants(vector: Any, attributes: Attributes) -> pd.Index:
    times = pd.Index(np.rint(_numbers(vector) * 1e6).astype("datetime64[us]"))
    with suppress(KeyError, ValueError, IndexError):  # an unknown zone leaves them in UTC
        if zone := str(attributes.get("tzone", [""])[0]):
            return times.tz_localize("UTC").tz_convert(zone)
    return times


def _months(vector: Any, _: Attributes) -> pd.Index:
    months = np.rint((_numbers(vector) - 1970) * 12).astype("datetime64[M]")
    return pd.Index(months.astype("datetime64[s]"))


def _regular_series(array: Any, attributes: Attributes) -> pd.DataFrame:
    start, _, frequency = attributes["tsp"]
    frame = _columns(array)
    times = start + np.arange(len(frame)) / frequency
    if start < 100:  # R counts from 1 when no year is given
        return frame
    return frame.set_axis(
        pd.Index(_months(times, {}) if frequency in (2, 4, 12) else times, name="time")
    )


def _indexed_series(array: Any, attributes: Attributes) -> pd.DataFrame:
    return _columns(array).set_axis(pd.Index(attributes["index"], name="time"))


def _extensible_series(array: Any, attributes: Attributes) -> pd.DataFrame:
    return _indexed_series(array, {"index": _instants(attributes["index"], attributes)})


_CLASSES = {
    "Date": _days,
    "POSIXct": _instants,
    "yearmon": _months,
    "yearqtr": _months,
    "ts": _regular_series,
    "zoo": _indexed_series,
    "xts": _extensible_series,
}
