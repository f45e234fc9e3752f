"""The sidebar's data section, which every analysis page shares."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from markupsafe import Markup

from analytics.core.errors import InputError
from analytics.core.words import counted
from analytics.data.aggregation import REALISED
from analytics.data.examples import ALL_EXAMPLES, EXAMPLES
from analytics.data.pulls import PROVIDERS
from analytics.data.pulls.catalogue import COMMON_SERIES, PAPER_SETUPS
from analytics.data.reading import LIMITS_TEXT
from analytics.data.reading.table import Description, Table
from components.state import data_keys as key
from components.state.collection import EXAMPLE_TITLE
from components.state.keys import Key
from components.state.settings import Settings
from components.state.sources import File, sheets_of_unread_file
from components.ui.cards import warnings
from components.ui.controls import Control, Group, options
from components.ui.html import address, folded, join, paragraph, tag

_EVERYTHING = ("*",)
_LONGEST_LABEL = 120

_SERIES = Control(
    key.DATA,
    "Series",
    "Choose or search an example, a simulation, FRED or Yahoo.",
    "search",
    resets=_EVERYTHING,
)


def loaders(pull_label: str, pull_help: str, *more: Any) -> list[Any]:
    """Upload, paste and pull. `more` joins the last two in their fold."""
    summary = "Paste, pull, or redo a paper" if more else "Paste or pull"
    return [
        dcc.Upload(
            html.Button(
                [html.Strong("Upload a file"), " or drop it here"],
                type="button",
                className="dropzone",
            ),
            id="upload",
        ),
        html.P(LIMITS_TEXT, className="help"),
        html.P(id="upload-status", className="control-error", role="alert"),
        html.Details(
            [html.Summary(summary), *_paste(), *_pull(pull_label, pull_help), *more],
            className="folded more-data",
        ),
    ]


def _action(label: str, action: str) -> html.Button:
    return html.Button(label, type="button", className="button", **{"data-action": action})


def _paste() -> list[Any]:
    return [
        dmc.Textarea(
            id="paste",
            label="Pasted data",
            description="Copy columns from a spreadsheet, with or without dates.",
            inputWrapperOrder=["label", "input", "description"],
            debounce=True,
        ),
        html.Div(_action("Use pasted data", "paste"), className="actions"),
    ]


def _pull(label: str, help: str) -> list[Any]:
    return [
        dmc.TextInput(
            id="pull-code",
            label=label,
            description=f"{help} This asks that service over the internet.",
            inputWrapperOrder=["label", "input", "description"],
            debounce=True,
        ),
        html.Div(
            [_action("Pull from FRED", "fred"), _action("Pull from Yahoo", "yahoo")],
            className="actions",
        ),
    ]


def _papers() -> list[Any]:
    links = [
        html.Li(
            [
                html.A(
                    setup.title,
                    href=address(setup.route, Settings(dict(setup.settings))),
                    title=setup.description,
                    **{"data-route": ""},
                ),
                html.Span(setup.paper, className="help"),
            ]
        )
        for setup in PAPER_SETUPS
    ]
    return [html.P("The papers’ applications", className="label"), html.Ul(links)]


def _simulated(key: Key[Any], label: str, help: str, step: float) -> Control:
    return Control(key, label, help, "number", step=step, half=True)


def _aggregates(settings: Settings) -> bool:
    return settings[key.FREQUENCY] != "own" and settings[key.TRANSFORM] not in REALISED


DATA_GROUPS = (
    Group(
        "Data",
        (_SERIES,),
        extra=loaders("FRED id or Yahoo symbol", "Such as UNRATE or ^GSPC.", *_papers()),
    ),
    Group(
        "Simulation",
        (
            _simulated(key.SIM_D, "True d", "The memory.", step=0.05),
            _simulated(key.SIM_N, "Length", "Observations.", step=100),
            _simulated(key.SIM_STEP, "Level break", "In standard deviations.", step=0.25),
            _simulated(key.SIM_KINK, "Slope break", "Change per period.", step=0.01),
            _simulated(key.SIM_DATE, "Break at", "Share of the sample.", step=0.05),
            _simulated(key.SIM_SD, "Later shocks", "Size after the break.", step=0.25),
            _simulated(key.SIM_AR, "AR term", "Short-run persistence.", step=0.1),
            _simulated(key.SIM_SHIFTS, "Random shifts", "Expected number.", step=1),
            _simulated(key.SIM_SHIFT_SIZE, "Their size", "Standard deviation.", step=0.25),
            _simulated(key.SIM_NOISE, "Added noise", "Standard deviation.", step=0.25),
            _simulated(key.SIM_SEED, "Sample number", "Each is a new draw.", step=1),
            Control(key.SIM_INNOVATIONS, "Shocks", "The distribution of the random shocks."),
        ),
        when=key.is_simulated,
    ),
    Group(
        "",
        (
            Control(key.COLUMN, "Column", "The series to analyse.", "search", when=key.is_file),
            Control(key.START, "From", "Such as 1970.", "text", placeholder="start", half=True),
            Control(key.END, "To", "Such as 2019-12.", "text", placeholder="end", half=True),
            Control(key.TRANSFORM, "Transform", "Log differences turn prices into growth rates."),
            Control(
                key.OFFSET,
                "Offset",
                "Added to squared returns before the log. Empty: a tenth of their mean.",
                "text",
                placeholder="automatic",
                when=lambda settings: settings[key.TRANSFORM] == "log_squared_return",
            ),
        ),
        extra=html.Div(id="preview"),
    ),
    Group(
        "Frequency, seasons, outliers",
        (
            Control(key.FREQUENCY, "Frequency", "Lowered before the transform."),
            Control(
                key.AGGREGATE,
                "Of each period",
                "Last suits prices, and sum flows.",
                when=_aggregates,
            ),
            Control(key.SEASON, "Seasons", "Found from the dates. With no dates, choose a cycle."),
            Control(key.OUTLIERS, "Outliers", "Values far from those both before and after them."),
            Control(key.MISSING, "Missing values", "What to do with empty rows.", when=key.is_file),
        ),
        folded=True,
    ),
    Group(
        "How the file is read",
        (
            Control(key.SHEET, "Sheet", "For workbooks only.", resets=("column", "header_row")),
            Control(
                key.HEADER_ROW,
                "Header row",
                "The row with the columns’ names; 0 if there is none.",
                "text",
                placeholder="automatic",
                resets=("column",),
            ),
            Control(key.DAYFIRST, "Date order", "Whether 01/02 is in February or January."),
            Control(key.DECIMAL, "Decimal mark", "Whether 1,234 is about one or a thousand."),
        ),
        folded=True,
        when=key.is_file,
    ),
)

DATA_CONTROLS = {control.key.name: control for group in DATA_GROUPS for control in group.controls}

# Choosing one of these from the list sets the span, transform and test that suit it.
LISTED_SETTINGS = {listing.data: dict(listing.settings) for listing in COMMON_SERIES}


def data_choices(settings: Settings, file: File | None) -> dict[str, dict[str, Any]]:
    """The options and values of the controls that depend on the file in view."""
    table = file.table if file else None
    columns = list(table.series) if table else []
    sheets = table.sheets if table else sheets_of_unread_file(settings)
    column = table and _described(settings, table).name
    if column and column not in columns:
        columns.append(column)
    return {
        "data": {"options": _series_options(settings[key.DATA], file)},
        "column": {"options": _named(columns), "value": column or None},
        "sheet": {"options": _named(sheets), "value": table and table.sheet, "hidden": not sheets},
    }


def table_choices(settings: Settings) -> dict[str, dict[str, Any]]:
    """The same for a page of many series, where a single example stands for the example table."""
    labels, current = {key.DATA.default: EXAMPLE_TITLE}, key.DATA.default
    if key.is_file(settings):
        current = settings[key.DATA]
        own = "Your data" if current.startswith("stored:") else current[:_LONGEST_LABEL]
        labels = {current: own, **labels}
    sheets = sheets_of_unread_file(settings)
    return {
        "data": {"options": options(labels), "value": current},
        "sheet": {"options": _named(sheets), "hidden": not sheets},
    }


def preview(settings: Settings, file: File | None, warn: bool) -> Markup:
    """What was understood of the file, so that a misreading would be seen.

    Its warnings stand above the answer, and are wanted here only when there is no answer.
    """
    if file is None:
        return Markup()
    table = file.table
    described = _described(settings, table)
    missing = f", {described.missing:,} missing" if described.missing else ""
    summary = paragraph(
        "Read ",
        tag("strong", described.name),
        f" from {file.name}: {described.frequency}, {described.span}, "
        f"{counted(described.observations, 'observation')}{missing}.",
    )
    notes = list(dict.fromkeys((*table.notes, *described.notes)))
    skipped = folded("What was skipped or assumed", map(paragraph, notes)) if notes else None
    return join(summary, skipped, warnings(described.warnings) if warn else None)


def _described(settings: Settings, table: Table) -> Description:
    """The series in view, also under a name that it once had; the default if there is none."""
    try:
        return table.describe(settings[key.COLUMN] or None)
    except InputError:
        return table.describe()


def _named(names: Any) -> list[dict[str, str]]:
    return options({name: name[:_LONGEST_LABEL] for name in names})


def _series_options(current: str, file: File | None) -> list[dict[str, Any]]:
    groups = {
        "Examples": {f"example:{name}": shown.title for name, shown in EXAMPLES.items()},
        "Simulation": {"simulated": "Simulated series"},
    }
    for listing in COMMON_SERIES:
        provider, _, code = listing.data.partition(":")
        group = groups.setdefault(f"{PROVIDERS[provider].title} (needs the internet)", {})
        group[listing.data] = f"{listing.title} ({code})"
    if not any(current in group for group in groups.values()):
        name = file.name if file else "Your file" if current.startswith("stored:") else current
        if shown := ALL_EXAMPLES.get(current.removeprefix("example:")):
            name = shown.title
        groups = {"In view": {current: name[:_LONGEST_LABEL]}, **groups}
    return [{"group": title, "items": options(items)} for title, items in groups.items()]
