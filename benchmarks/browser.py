"""What a user waits for, in Chromium against a warm gunicorn with two workers."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from playwright.sync_api import Browser, sync_playwright

from tests.support.browser import DRAWN, Visitor
from tests.support.chromium import launch
from tests.support.servers import gunicorn

# The timer below compiles its conditions from text, which the pages' own policy forbids.
_CONTEXT = {"viewport": {"width": 1440, "height": 900}, "bypass_csp": True}

# Inside the page: from the next press of the mouse until each condition holds and is painted.
_START_TIMER = """conditions => {
    const turn = () => new Promise(resolve => setTimeout(resolve, 2));
    const before = location.href;
    const pressed = new Promise(resolve => addEventListener("pointerdown", resolve, {once: true}));
    window.timed = pressed.then(async ({ timeStamp }) => {
        const seconds = [];
        while (location.href === before) await turn();
        for (const condition of conditions) {
            const holds = new Function(`return ${condition}`);
            while (!(await holds())) {
                if (performance.now() - timeStamp > 120000) throw new Error(`never: ${condition}`);
                await turn();
            }
            await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)));
            seconds.push((performance.now() - timeStamp) / 1000);
        }
        return seconds;
    });
}"""
_STATE = "document.body.dataset.state"
_ANSWERED = f"{_STATE} !== 'loading'"
_DRAWN = "fracbreak.figures.drawnInView().then(() => true)"
_IN_VIEW = f"{_ANSWERED} && {_DRAWN}"
_ESTIMATED = f"{_ANSWERED} && document.querySelector('#answer .likeliest') && {_DRAWN}"
_REDRAWN = f"['simulating', 'done'].includes({_STATE})"
_DONE = f"{_STATE} === 'done'"

Row = tuple[str, float | None, np.ndarray]


def _begun(panel: str) -> str:
    return f"document.querySelector('[data-panel={panel}] progress').value > 0 && {_IN_VIEW}"


def _finished(panel: str) -> str:
    bar = f"document.querySelector('[data-panel={panel}] .job')"
    return f"{bar}.dataset.state === 'done' && {_IN_VIEW}"


def _stepping(browser: Browser, url: str) -> Callable[..., np.ndarray]:
    def timings(
        addresses: Sequence[str], key: str, steps: int, panel: str, conditions: Sequence[str]
    ) -> np.ndarray:
        """Seconds by condition, for clicks on a field's up arrow with `panel` at the top.

        Every value is new, so no result comes from a cache, and simulations are left running.
        """
        visitor, seconds = Visitor(browser, url, browser.new_context(**_CONTEXT)), []
        for address in addresses:
            page = visitor.open(address, DRAWN).page
            arrow = visitor.control(key).locator("button").first
            page.locator(f"[data-panel={panel}]").evaluate("card => card.scrollIntoView()")
            for _ in range(steps):
                visitor.wait(DRAWN).page.wait_for_timeout(300)
                page.evaluate(_START_TIMER, conditions)
                arrow.click()
                seconds.append(page.evaluate("timed"))
        assert visitor.problems == []
        visitor.context.close()
        return np.array(seconds[1:]).T

    return timings


def _measure(timings: Callable[..., np.ndarray]) -> Iterator[Row]:
    def series(n: int, seed: int) -> str:
        return f"/?data=simulated&sim_d=0.2&sim_step=1&sim_n={n}&sim_seed={seed}&d0=-0.35"

    for n, aim, visits in ((600, 0.2, 3), (10_000, 1, 2), (100_000, 3, 1)):
        addresses = [series(n, seed) for seed in range(visits)]
        in_view, whole = timings(addresses, "d0", 8, "verdict", [_IN_VIEW, _REDRAWN])
        yield f"d₀ changed, n = {n:,}: the results in view", aim, in_view
        yield "… and every figure on the page", None, whole
    [verdict] = timings([series(600, 10)], "d0", 8, "verdict", [_finished("verdict")])
    yield "The calibrated verdict, n = 600", 1, verdict
    first, whole = timings(
        [series(600, 20)], "sim_seed", 11, "answer", [_ESTIMATED, _finished("answer")]
    )
    yield "A new series, n = 600: the answer's first estimate", 1, first
    yield "… and the finished answer", None, whole
    first, whole = timings(
        ["/power?replications=1000"], "seed", 11, "power-curves", [_begun("power-answer"), _DONE]
    )
    yield "The first simulated power curves", 1, first
    yield "1,000 replications", 5, whole


def main() -> None:
    def show(work: str, aim: float | None, seconds: np.ndarray) -> None:
        median, tail = np.percentile(seconds, [50, 95])
        goal = f"{aim:g} s" if aim else ""
        print(f"| {work} | {goal} | {median:.2f} s | {tail:.2f} s |", flush=True)

    print("| Wait | Aim | Median | 95th percentile |\n|---|--:|--:|--:|")
    with gunicorn(workers=2) as server, sync_playwright() as playwright:
        for row in _measure(_stepping(launch(playwright), server.url)):
            show(*row)


if __name__ == "__main__":
    main()
