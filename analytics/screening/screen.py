"""`screen`: a row of `explain` for every column of a table."""

from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice

import pandas as pd

from analytics.data.spans import Bound
from analytics.explanation.study import USUAL_PRECISION
from analytics.screening.columns import Column, Frame, columns_of
from analytics.screening.rows import Plan, Row, as_frame, screen_column

# Enough to keep a large cluster busy, without a second copy of a huge table in the queue.
_MOST_IN_FLIGHT = 256


def screen(
    frame: Frame,
    transform: str = "none",
    *,
    start: Bound = None,
    end: Bound = None,
    missing: str = "drop",
    offset: float | None = None,
    frequency: str | None = None,
    aggregate: str = "mean",
    season: str | int = "keep",
    outliers: str = "keep",
    confidence: float = 0.95,
    precision: float = USUAL_PRECISION,
    seed: int = 0,
    executor: Executor | None = None,
    progress: bool = False,
) -> pd.DataFrame:
    """Ask of every series in a table whether it has long memory, breaks, both or neither.

    Each row is ``explain(prepare(column, ...), seed=seed)``, whatever the other columns and the
    executor are. A column that cannot be analysed gets its reason, and does not stop the rest.

    Parameters
    ----------
    frame : DataFrame, dict of Series, or Table
        A column for each series, indexed by date if there are dates. The series may cover
        different spans.
    transform : str, default "none"
        One of `prepare`'s transforms for all series, or "suggested" for the one that suits each:
        log differences for prices and growing series, and seasons removed where they matter.
    start, end : str, int or date, optional
        The span, as in `prepare`.
    missing : {"drop", "interpolate"}, default "drop"
        As in `prepare`.
    offset : float, optional
        As in `prepare`.
    frequency : str, optional
        A lower frequency, as in `prepare`.
    aggregate : {"mean", "last", "sum"}, default "mean"
        As in `prepare`.
    season : {"keep", "remove"} or int, default "keep"
        As in `prepare`. `explain` allows for seasons that are kept.
    outliers : {"keep", "replace"}, default "keep"
        As in `prepare`. `explain` allows for outliers that are kept.
    confidence : float, default 0.95
        The probability in the interval for d.
    precision : float, optional
        The Monte Carlo error of the probabilities, from 0.01 to 0.1, as in `explain`.
    seed : int, default 0
        The seed of every row.
    executor : concurrent.futures.Executor, optional
        A process pool, or a Dask client's ``get_executor()``. Each series is one task.
    progress : bool, default False
        Whether to show a progress bar.

    Returns
    -------
    DataFrame
        A row for each series, in the table's order, with the columns ``answer``;
        ``memory_probability``, ``breaks_probability`` and ``unit_root_probability``; the four
        explanations' probabilities ``neither``, ``breaks_only``, ``memory_only`` and ``both``;
        ``d``, ``d_low`` and ``d_high``; ``likely_breaks``; ``headline``; ``preparation``;
        ``start``, ``end`` and ``observations``; ``warnings``; and ``reason``, which is empty unless
        there is no answer.

    See Also
    --------
    explain : The whole answer for one series.

    References
    ----------
    The model behind each row is that of `explain`, which the manual's page "The explanation"
    gives in full.

    Examples
    --------
    >>> table = pd.DataFrame({"nile": fracbreak.example("nile_flow"), "flat": 1.0})
    >>> rows = fracbreak.screen(table)
    >>> rows.loc["nile", "likely_breaks"]
    '1898'
    >>> rows.loc["flat", "reason"]
    'The series is constant (every value is 1), ...'
    """
    span = {"start": start, "end": end, "missing": missing}
    steps = {"frequency": frequency, "aggregate": aggregate, "season": season, "outliers": outliers}
    preparing = {"transform": transform, "offset": offset, **span, **steps}
    plan = Plan(preparing, confidence, precision, seed)
    count, columns = columns_of(frame)
    finished: Iterable[tuple[int, Column, Row]] = as_finished(columns, plan, executor)
    if progress:
        from tqdm.auto import tqdm

        finished = tqdm(finished, total=count, unit="series")
    kept = sorted((place, column.name, row.cells) for place, column, row in finished)
    return as_frame([name for _, name, _ in kept], [cells for _, _, cells in kept])


def as_finished(
    columns: Iterable[Column], plan: Plan, executor: Executor | None
) -> Iterator[tuple[int, Column, Row]]:
    """Each column's place and row as soon as it is done, so that none waits for a slower one."""
    waiting = enumerate(columns)
    if executor is None:
        for place, column in waiting:
            yield place, column, screen_column(column, plan)
        return
    running: dict[Future[Row], tuple[int, Column]] = {}
    try:
        while True:
            for place, column in islice(waiting, _MOST_IN_FLIGHT - len(running)):
                running[executor.submit(screen_column, column, plan)] = place, column
            if not running:
                return
            done = wait(running, return_when=FIRST_COMPLETED).done
            # Rows that are in hand are given out before a lost worker's error is raised.
            for future in sorted(done, key=lambda each: each.exception() is not None):
                yield *running.pop(future), future.result()
    finally:
        for future in running:
            future.cancel()
