"""Real files and reference figures, which live beside the checkout and not in it."""

import json
import os
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def unavailable(reason):
    """Skip with the reason, or fail where nothing may be missing, as in .ci/run."""
    if os.environ.get("FRACBREAK_NO_SKIPS"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_path(name):
    path = SHARED / name
    if not path.exists():
        unavailable(f"needs ../shared/{name}, which may not be redistributed with the project")
    return path


def reference(*keys):
    figures = json.loads(shared_path("reference.json").read_text())
    for key in keys:
        figures = figures[key]
    return figures


def real_series(name, column=None):
    """A column of ../shared/series, read by pandas and so independent of our own reader."""
    frame = pd.read_csv(shared_path(f"series/{name}"), index_col=0)
    if not pd.api.types.is_integer_dtype(frame.index):
        frame.index = pd.to_datetime(frame.index)
    return frame[column or frame.columns[0]].astype(float)
