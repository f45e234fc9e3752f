"""From settings to a series: an example, a stored file, a pull or a simulation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd

from analytics.core.errors import InputError
from analytics.core.words import short
from analytics.data.examples import ALL_EXAMPLES, example
from analytics.data.preparation import steps_taken
from analytics.data.pulls import PROVIDERS, snapshot
from analytics.data.reading import Table, read_series, read_table, sheet_names
from analytics.data.store import open_store
from analytics.data.transforms import TRANSFORMS, prepare
from analytics.simulation.process import Process, simulate
from components.hosting.resources import room_to_read
from components.server import limit_pulls
from components.state import data_keys as key
from components.state.cache import FILES, SERIES
from components.state.calls import Call, call, digest
from components.state.dataset import Dataset, Truth
from components.state.settings import Settings

PULL_SECONDS = 5.0


@dataclass(frozen=True, eq=False)
class File:
    """A stored file, or one named on the command line, as it was read."""

    key: str
    name: str
    credit: str
    table: Table
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class _Source:
    raw: pd.Series
    title: str
    credit: str
    loading: Call[Any]
    about: str = ""
    units: str = ""
    notes: tuple[str, ...] = ()
    suited: Mapping[str, str] = field(default_factory=dict)


def reading_options(settings: Settings) -> dict[str, Any]:
    """The options of `read_table` that the user has overruled."""
    chosen = {
        "sheet": settings[key.SHEET] or None,
        "header_row": settings[key.HEADER_ROW],
        "dayfirst": {"true": True, "false": False}.get(settings[key.DAYFIRST]),
        "decimal": None if settings[key.DECIMAL] == "auto" else settings[key.DECIMAL],
    }
    return {name: value for name, value in chosen.items() if value is not None}


def open_file(settings: Settings, patience: float = PULL_SECONDS) -> File | None:
    """The file that the settings name, or None for an example or a simulation."""
    if not key.is_file(settings):
        return None
    kind, _, code = settings[key.DATA].partition(":")
    if kind == "stored":
        return _stored(code, reading_options(settings))
    pulled = snapshot(kind, code, patience=patience, before_request=limit_pulls)
    return replace(_stored(pulled.key, reading_options(settings)), notes=tuple(pulled.notes))


def sheets_of_unread_file(settings: Settings) -> tuple[str, ...]:
    """When one sheet cannot be read, the user must still be able to choose another."""
    kind, _, code = settings[key.DATA].partition(":")
    try:
        return sheet_names(open_store().get(code).content) if kind == "stored" else ()
    except InputError:
        return ()


def load_dataset(settings: Settings, file: File | None) -> Dataset:
    preparing = key.preparing(settings)
    source = _source(settings, file)
    identity = digest(repr([file and file.key, source.loading.identity(), preparing]))
    series = SERIES.get(identity, partial(_prepared, source.raw, preparing))
    transform = settings[key.TRANSFORM]
    return Dataset(
        series=series,
        identity=identity,
        title=source.title,
        label=(source.units or "Value") if transform == "none" else TRANSFORMS[transform],
        steps=steps_taken(series, preparing),
        about=source.about,
        source=source.credit,
        notes=(*source.notes, *series.attrs["notes"]),
        alarms=(*source.notes, *series.attrs["warnings"]),
        loading=source.loading,
        preparing=preparing,
        file_name=file.name if file else None,
        stored_key=file.key if file else None,
        suited=source.suited,
        truth=truth_of(settings, series.index) if not file and key.is_simulated(settings) else None,
    )


def simulated_process(settings: Settings) -> Process:
    date = settings[key.SIM_DATE]

    def at_date(size: float, unchanged: float = 0) -> dict[float, float]:
        return {} if size == unchanged else {date: size}

    return Process(
        level_breaks=at_date(settings[key.SIM_STEP]),
        slope_breaks=at_date(settings[key.SIM_KINK]),
        variance_breaks=at_date(settings[key.SIM_SD], unchanged=1),
        ar=(settings[key.SIM_AR],) if settings[key.SIM_AR] else (),
        innovations=settings[key.SIM_INNOVATIONS],
        random_shifts=settings[key.SIM_SHIFTS],
        shift_sd=settings[key.SIM_SHIFT_SIZE],
        noise_sd=settings[key.SIM_NOISE],
    )


def simulated_series(settings: Settings) -> pd.Series:
    values = simulate(**_simulation(settings).options)
    return pd.Series(values, index=pd.RangeIndex(1, len(values) + 1))


def _source(settings: Settings, file: File | None) -> _Source:
    if file:
        column = settings[key.COLUMN] or None
        raw = file.table.select(column)
        options = {"source": file.name, "column": str(raw.name), **reading_options(settings)}
        loading = call(read_series, **options)
        notice = filter(None, [file.table.notice(column)])
        doubts = (*file.notes, *notice, *file.table.describe(column).warnings)
        return _Source(raw, str(raw.name), file.credit, loading, notes=doubts)
    if key.is_simulated(settings):
        about = f"The true d is {short(settings[key.SIM_D])}, so the answers can be checked."
        credit = f"simulated with seed {settings[key.SIM_SEED]}"
        raw = simulated_series(settings)
        return _Source(raw, "Simulated series", credit, _simulation(settings), about)
    name = settings[key.DATA].removeprefix("example:")
    shown = ALL_EXAMPLES[name]
    described = _Source(example(name), shown.title, shown.source, call(example, name=name))
    return replace(described, about=shown.description, units=shown.units, suited=shown.settings)


def _simulation(settings: Settings) -> Call[Any]:
    size = {"n": settings[key.SIM_N], "d": settings[key.SIM_D]}
    return call(simulate, **size, process=simulated_process(settings), seed=settings[key.SIM_SEED])


def truth_of(settings: Settings, index: pd.Index) -> Truth | None:
    """A transform changes what is true, so only an untransformed series shows it."""
    if settings[key.TRANSFORM] != "none":
        return None
    n, process = settings[key.SIM_N], simulated_process(settings)
    trend = pd.Series(process.trend(n)[index - 1], index=index)
    if process.random_shifts:
        # The shifts are drawn after the innovations and before the noise, so only they differ.
        bare = replace(process, noise_sd=0.0)
        shifted, unshifted = (
            simulate(n, 0.0, each, seed=settings[key.SIM_SEED])
            for each in (bare, replace(bare, random_shifts=0.0))
        )
        trend += (shifted - unshifted)[index - 1]
    skipped = int(index[0]) - 1
    positions = tuple(b - skipped for b in process.break_positions(n) if index[0] <= b < index[-1])
    return Truth(settings[key.SIM_D], positions, trend)


def _prepared(raw: pd.Series, options: Mapping[str, Any]) -> pd.Series:
    series = prepare(raw, **options)
    if len(series) > key.MOST_OBSERVATIONS:
        raise InputError(
            f"The series has {len(series):,} observations, and these pages take at most "
            f"{key.MOST_OBSERVATIONS:,}. Narrow the date range, lower the frequency, or use "
            "the Python library, which has no such limit.",
            "data",
        )
    return series


def _stored(stored_key: str, options: Mapping[str, Any]) -> File:
    def read() -> File:
        stored = open_store().get(stored_key)
        provider = PROVIDERS.get(stored.origin.partition(":")[0])
        day = f"{stored.created.day} {stored.created:%b %Y}"
        credit = f"{provider.title}, as of {day}" if provider else f"{stored.name}, uploaded {day}"
        with room_to_read(len(stored.content)):
            table = read_table(stored.content, **options)
        return File(stored_key, stored.name, credit, table)

    return FILES.get((stored_key, repr(options)), read)
