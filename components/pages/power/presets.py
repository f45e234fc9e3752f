"""The designs of published figures and tables, as settings of `/power`."""

from typing import Any

from markupsafe import Markup

from components.page import Content
from components.pages.power import controls as key
from components.state.view import View
from components.ui import shared_controls as shared
from components.ui.html import actions, button, join, paragraph, strong

# A preset undoes every choice of this page but the size and the seed of the simulation.
_CLEARED = dict.fromkeys(
    control.key.name
    for group in key.GROUPS
    for control in group.controls
    if control.key not in (key.REPLICATIONS, shared.SEED)
)


def _trend_break(d0: float) -> dict[str, Any]:
    test = {"test": "parametric", "d0": d0, "model": "slope", "n_breaks": 1, "ar": 0}
    return test | {"break_size": 0, "other_sizes": (0.1, 1), "grid": "fine", "axis": "c"}


def _level_break(size: float, n: int, exponent: float) -> dict[str, Any]:
    test = {"test": "semiparametric", "d0": 0, "n_breaks": 1, "bandwidth": exponent}
    return test | {"n": n, "break_size": size, "kind": "stationary", "axis": "d"}


def _panels(size: float) -> dict[str, dict[str, Any]]:
    return {
        f"n = {n:,}, m = n^{exponent}": _level_break(size, n, exponent)
        for n in (512, 1024)
        for exponent in (0.65, 0.8)
    }


_UNIT_ROOT = {"test": "unit_root", "n": 150, "alternative": "less", "ar": 0}
_JOINT = {"test": "joint", "n": 500, "d0": 1, "alpha": 0.1, "bandwidth": 0.65}
_SHIFTS = {"study": "accuracy", "n": 1024, "true_d": 0, "bandwidth": 0.8}

PRESETS: dict[tuple[str, str], dict[str, dict[str, Any]]] = {
    ("Iacone, Leybourne and Taylor (2019)", "parametric, kinks of 0, 0.1 and 1"): {
        f"Figure {number}: d₀ = {d0:g}": _trend_break(d0)
        for number, d0 in enumerate((0, 0.25, 0.5, 0.75, 1, 1.25), 1)
    },
    ("Iacone, Nielsen and Taylor (2021), Figure 1", "semiparametric, no break"): _panels(0),
    ("Iacone, Nielsen and Taylor (2021), Figure 2", "semiparametric, a step of 2"): _panels(2),
    ("Other papers", "one design from each one’s tables"): {
        "Unit root: Chang and Perron (2017)": _UNIT_ROOT,
        "Joint: Abadir, Distaso and Giraitis (2022)": _JOINT,
        "Estimators: Hou (2014)": _SHIFTS,
    },
}


def presets(_: View) -> Content:
    return Content(join(_row(*source, designs) for source, designs in PRESETS.items()))


def _row(paper: str, about: str, designs: dict[str, dict[str, Any]]) -> Markup:
    buttons = (button(label, **_CLEARED | design) for label, design in designs.items())
    return join(paragraph(strong(paper), f": {about}."), actions(buttons))
