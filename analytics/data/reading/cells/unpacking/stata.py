"""Stata's .dta, with its dates and value labels."""

import io

import pandas as pd

from .frames import frame_sheet
from .sheets import Contents


def unpack(data: bytes) -> Contents:
    try:
        frame = pd.read_stata(io.BytesIO(data))
    except ValueError:  # one label for two values
        frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    return Contents(lambda _: frame_sheet(frame))
