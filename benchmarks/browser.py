"""What a user waits for, in Chromium against a warm gunicorn with two workers."""

import sys
import time
from collections.abc import Iterator, Sequence

import numpy as np
from playwright.sync_api import Browser, sync_playwright

from tests.support.browser import DRAWN, Visitor
from tests.support.chromium import launch
from tests.support.servers import free_port, gunicorn, running

_SLOWEST_SECONDS = 120
# The timer below compiles its conditions from text, which the pages' own policy forbids.
_CONTEXT = {"viewport": {"width": 1440, "height": 900}, "bypass_csp": True}

# Clicks a control as a user would, and times each condition from that click, inside the page.
_TIME_A_CHANGE = """async ([change, conditions, limit]) => {
    const button = Object.assign(document.createElement("button"), { hidden: true });
    button.dataset.set = change;
    document.body.append(button);
    const start = performance.now();
    button.click();
    button.remove();
    const seconds = [];
    for (const condition of conditions) {
        const holds = new Function(`return ${condition}`);
        while (!holds()) {
            if (performance.now() - start > 1000 * limit) throw new Error(`never: ${condition}`);
            await new Promise(resolve => setTimeout(resolve, 2));
        }
        seconds.push((performance.now() - start) / 1000);
    }
    return seconds;
}"""
_STATE = "document.body.dataset.state"
_ANSWERED = f"{_STATE} !== 'loading'"
_IN_VIEW = f"{_ANSWERED} && !fracbreak.panels.drawingInView()"
_REDRAWN = f"['simulating', 'done'].includes({_STATE})"
_VERDICT = f"{_ANSWERED} && document.querySelector('#verdict .job').dataset.state === 'done'"
_FIRST_CURVES = (
    f"{_ANSWERED} && [...document.querySelectorAll('.job')]"
    ".some(job => job.offsetParent && job.querySelector('progress').value > 0)"
    " && !fracbreak.panels.drawingInView()"
)
_DONE = f"{_STATE} === 'done'"


def _timings(
    browser: Browser, url: str, address: str, changes: Sequence[str], conditions: Sequence[str]
) -> np.ndarray:
    """Seconds by condition and change. Every change is new, so no result comes from a cache."""
    visitor = Visitor(browser, url, browser.new_context(**_CONTEXT)).open(address, DRAWN)
    seconds = []
    for change in changes:
        seconds.append(
            visitor.page.evaluate(_TIME_A_CHANGE, [change, conditions, _SLOWEST_SECONDS])
        )
        visitor.wait(DRAWN).page.wait_for_timeout(300)
    assert visitor.problems == []
    visitor.context.close()
    return np.array(seconds[1:]).T


def _measure(browser: Browser, url: str) -> Iterator[tuple[str, float, np.ndarray]]:
    series = "/?data=simulated&sim_d=0.2&sim_step=1&sim_n={}".format
    for n, aim, rounds in ((600, 0.3, 20), (10_000, 1, 20), (100_000, 3, 8)):
        changes = [f"d0={step / 100}" for step in range(1, rounds + 2)]
        in_view, whole = _timings(browser, url, series(n), changes, [_IN_VIEW, _REDRAWN])
        yield f"d₀ changed, n = {n:,}: results in view redrawn", aim, in_view
        yield "… and every figure on the page", aim, whole
    seeds = [f"seed={seed}" for seed in range(1, 22)]
    changes = [f"d0={step / 1000}" for step in range(1, 22)]
    [verdict] = _timings(browser, url, series(600), changes, [_VERDICT])
    yield "Calibrated verdict, n = 600", 1, verdict
    first, whole = _timings(
        browser, url, "/power?replications=1000", seeds[:11], [_FIRST_CURVES, _DONE]
    )
    yield "First simulated power curves", 1, first
    yield "1,000 replications", 5, whole


def _start_up() -> float:
    port, start = free_port(), time.perf_counter()
    with running([sys.executable, "app.py", "--port", str(port), "--no-browser"], port):
        return time.perf_counter() - start


def main() -> None:
    def show(work: str, aim: float, seconds: np.ndarray) -> None:
        median, tail = np.percentile(seconds, [50, 95])
        print(f"| {work} | {aim:g} s | {median:.2f} s | {tail:.2f} s |", flush=True)

    print("| Wait | Aim | Median | 95th percentile |\n|---|--:|--:|--:|")
    with gunicorn(workers=2) as server, sync_playwright() as playwright:
        for row in _measure(launch(playwright), server.url):
            show(*row)
    show("From `fracbreak` to its first answer", 3, np.array([_start_up() for _ in range(9)]))


if __name__ == "__main__":
    main()
