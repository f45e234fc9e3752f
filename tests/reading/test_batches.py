"""The quick ways of cutting and converting cells, against the standard library's."""

import csv
import io
import random

import numpy as np
import pytest

from analytics.data.reading.cells import batches, fixed_width
from analytics.data.reading.cells.grid import build_grid
from analytics.data.reading.cells.separators import split_text
from tests.support.climate_files import FILES

CELLS = ["", " ", "1.5", " -2 ", "a b", "é,ü", 'say "x"', "two\nlines", "2020-01-31", "x" * 300]


@pytest.mark.parametrize("size", [64, batches.BATCH_SIZE])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_cells_are_those_that_the_csv_module_wrote(size, quoting, monkeypatch):
    monkeypatch.setattr(batches, "BATCH_SIZE", size)
    rng = random.Random(size)
    for _ in range(15):
        cells = rng.sample(CELLS[:-1], 4) + CELLS[-1:] * (size > 64)
        rows = [["1.5", "2.5", *rng.choices(cells, k=rng.randint(0, 2)), "7"] for _ in range(30)]
        file = io.StringIO()
        csv.writer(file, quoting=quoting).writerows(rows)
        grid = split_text(file.getvalue(), None)
        found = [list(grid.cells[i, :width]) for i, width in enumerate(grid.widths)]
        assert found == [[cell.strip() for cell in row] for row in rows]


@pytest.mark.parametrize(
    "kind",
    [
        "matrix, last row short",
        "matrix, digits touching",
        "coverage rows, codes to come",
        "days across, ragged",
        "station with flags",
    ],
)
def test_lines_cut_at_once_are_cut_as_they_are_one_by_one(kind, monkeypatch):
    text = FILES[kind][2]
    text += text.splitlines()[-2][:12] + " " * 7 + text.splitlines()[-2][19:]  # an empty cell
    monkeypatch.setattr(fixed_width, "_HEAD_LINES", 1000)
    expected = split_text(text, None).cells[:]
    monkeypatch.setattr(fixed_width, "_HEAD_LINES", 0)
    np.testing.assert_array_equal(split_text(text, None).cells[:], expected)


def test_numbers_are_rounded_as_float_rounds_them():
    rng = np.random.default_rng(0)
    numbers = rng.normal(size=3000) * 10.0 ** rng.integers(-4, 8, 3000)
    numbers[:200] *= 10.0 ** rng.integers(-30, 30, 200)
    forms = ("{!r}", "{:.3f}", "{:.14e}", "{:.20f}", "{:.18e}", "{:.0f}", "{:+.2E}")
    texts = [form.format(x) for x in [*numbers.tolist(), 5e-324, -0.0] for form in forms]
    texts += [f"{2**52 + i}.5" for i in range(4)]  # ties
    parts = (texts[:1400], texts[1400:])  # one extreme exponent would slow all of its shape
    grid = build_grid(batches.from_rows([[text] for text in part]) for part in parts)
    np.testing.assert_array_equal(grid.values[:, 0], [float(text) for text in texts])


def test_free_text_of_endless_shapes_leaves_later_numbers_readable():
    rng = random.Random(0)
    notes = [["".join(rng.choices("abcdefgh", k=12))] for _ in range(6000)]
    grid = build_grid([batches.from_rows(notes), batches.from_rows([["-1234.5"], ["1e3"]])])
    assert len(grid.shapes) < 6000
    assert list(grid.cells[5999]) == notes[-1]
    assert list(grid.values[-2:, 0]) == [-1234.5, 1000]
