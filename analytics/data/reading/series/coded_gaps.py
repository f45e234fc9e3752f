"""Reading codes such as −999 as missing, with what one series shows applied to the others."""

from dataclasses import replace

import numpy as np

from analytics.data.reading.cells.grid import Grid
from analytics.data.reading.layouts.raw_series import Layout, RawSeries
from analytics.data.reading.remarks import Remarks
from analytics.data.reading.values.missing_codes import find_codes, fits_as_code


def without_codes(layout: Layout) -> list[RawSeries]:
    shown = [
        {code for code in find_codes(raw.values) if code < 0 or raw.high_codes}
        for raw in layout.series
    ]
    trusted = (codes for raw, codes in zip(layout.series, shown, strict=True) if raw.offered)
    known = layout.pooled_codes.union(*trusted)
    cleared = []
    for raw, own in zip(layout.series, shown, strict=True):
        for code in sorted(own | known | layout.codes, key=abs, reverse=True):
            if not (raw.values == code).any():
                continue
            if code in layout.codes:
                raw = _cleared(raw, code, layout.grid, declared=True)
            elif code in own or ((code < 0 or raw.high_codes) and fits_as_code(code, raw.values)):
                raw = _cleared(raw, code, layout.grid, declared=False)
        cleared.append(raw)
    return cleared


def _cleared(raw: RawSeries, code: float, grid: Grid, declared: bool) -> RawSeries:
    coded = raw.values == code
    first, count = coded.argmax(), int(coded.sum())
    place = grid.place(raw.rows[first], raw.columns[first])
    where = f"in {place}" if count == 1 else f"{count:,} times from {place}"
    remarks = Remarks(list(raw.remarks.notes), list(raw.remarks.warnings))
    if declared:
        remarks.notes.append(f"The value {code:.10g}, {where}, is the file's code for missing.")
    else:
        remarks.warnings.append(
            f"The value {code:.10g}, {where}, stands apart from all others and was read as a code "
            "for a missing value."
        )
    return replace(raw, values=np.where(coded, np.nan, raw.values), remarks=remarks)
