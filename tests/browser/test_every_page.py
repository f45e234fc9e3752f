from contextlib import suppress

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import TimeoutError

from components.pages import PAGES
from tests.support.browser import DRAWN

QUICK = (
    "?data=example:nile_flow&bootstrap=49&replications=100&power_replications=10&origins=2"
    "&precision=0.1"
)

OVERFLOWING = """() => [...document.querySelectorAll('.site-header, .panel, .control, #sidebar')]
    .filter(node => node.offsetParent && node.scrollWidth > node.clientWidth + 12)
    .map(node => node.id || node.className)
    .concat(document.documentElement.scrollWidth > innerWidth ? ['the page'] : [])"""


def grave_violations(page, only=None):
    """A figure is one labelled image, so the thousands of shapes inside it are left out."""
    options = {"resultTypes": ["violations"], **({"runOnly": only} if only else {})}
    found = Axe().run(page, context={"exclude": [".figure svg"]}, options=options)
    violations = found.response["violations"]
    return [
        (violation["id"], [node["html"][:150] for node in violation["nodes"][:3]])
        for violation in violations
        if violation["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("path", [page.path for page in PAGES])
def test_accessible_in_both_themes_and_whole_at_every_width(visitor, path):
    page = visitor.open(path + QUICK).page
    page.evaluate("document.querySelectorAll('details:not(.menu)').forEach(d => d.open = true)")
    page.wait_for_function("() => !document.querySelector('.panel.empty:not([hidden])')")
    visitor.wait()
    assert grave_violations(page) == []
    page.click("#theme")
    page.wait_for_selector("html[data-mantine-color-scheme=dark]")
    page.wait_for_function("() => !document.getAnimations().length")
    # The theme changes nothing but colours.
    assert grave_violations(page, only=["color-contrast", "link-in-text-block"]) == []
    for width in (1024, 390):
        page.set_viewport_size({"width": width, "height": 800})
        with suppress(TimeoutError):  # figures take a moment to follow; the assert names the rest
            page.wait_for_function(f"() => !({OVERFLOWING})().length", timeout=15_000)
        assert page.evaluate(OVERFLOWING) == []


def test_an_unknown_address_or_key_gets_a_helpful_page(visitor):
    visitor.page.goto(f"{visitor.url}/nowhere")
    visitor.page.get_by_text("There is no page at this address").wait_for()
    visitor.open(f"/?data=stored:{'0' * 32}")
    assert not visitor.page.locator("#results").is_visible()
    assert grave_violations(visitor.page) == []
    visitor.click("Start again", "link", DRAWN)
    assert "US inflation" in visitor.page.inner_text("#series-heading")
