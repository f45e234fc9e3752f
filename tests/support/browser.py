"""A visitor to the dashboard, in a real browser."""

from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

SETTLED = ("done", "refused", "failed")
DRAWN = ("simulating", *SETTLED)


def new_context(browser, width=1440, height=900, theme="light"):
    return browser.new_context(
        viewport={"width": width, "height": height},
        color_scheme=theme,
        reduced_motion="reduce",
        permissions=["clipboard-read", "clipboard-write"],
    )


class Visitor:
    """`problems` collects console errors, and requests that would leave the server."""

    def __init__(self, browser, url, context=None, **look):
        self.url = url
        self.context = context or new_context(browser, **look)
        self.page = self.context.new_page()
        self.page.set_default_timeout(60_000)
        self.problems = []
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("console", lambda m: m.type == "error" and self.problems.append(m.text))
        self.page.on("request", self._note_request)

    def open(self, address="/", until=SETTLED):
        self.page.goto(self.url + address)
        return self.wait(until)

    def wait(self, until=SETTLED):
        """SETTLED waits for every simulation; DRAWN only for the asymptotic results."""
        self.page.wait_for_selector(
            ", ".join(f"body[data-state={state}]" for state in until), state="attached"
        )
        return self

    @contextmanager
    def changing(self, until=SETTLED):
        """Around an action that changes the address: waits for the view that follows."""
        before = self.page.url
        yield
        self.page.wait_for_function("before => location.href !== before", arg=before)
        self.wait(until)

    def type(self, key, value, until=SETTLED):
        with self.changing(until):
            self.control(key).locator("input").first.fill(str(value))

    def choose(self, key, label, until=SETTLED):
        """Pick an option of a select or of a row of segments, by the text that the user reads."""
        control = self.control(key)
        with self.changing(until):
            if control.locator("input[type=radio]").count():
                control.get_by_text(label, exact=True).click()
            else:
                control.locator("input").first.click()
                self.page.get_by_role("option", name=label).first.click()

    def toggle(self, key, until=SETTLED):
        with self.changing(until):
            self.control(key).locator("label").first.click()

    def click(self, name, role="button", until=SETTLED):
        with self.changing(until):
            self.page.get_by_role(role, name=name).first.click()

    def upload(self, file, until=SETTLED):
        with self.changing(until):
            self.page.locator("#upload input").set_input_files(file)

    def unfold(self, panel, until=SETTLED):
        with self.page.expect_request(lambda r: '"first":true' in (r.post_data or "")):
            self.page.click(f"[data-panel={panel}] .fold > summary")
        self.page.wait_for_selector(f"[data-panel={panel}]:not(.empty)")
        return self.wait(until)

    def text(self, panel):
        self._reveal(panel)
        return self.page.locator(f"[data-panel={panel}]").inner_text()

    def error(self, key):
        return self.page.locator(f"#error-{key}").inner_text()

    def traces(self, panel):
        """A figure's traces by name."""
        self._reveal(panel)
        data = self.page.evaluate("id => fracbreak.panels.plotOf(id).data", panel)
        return {trace.get("name"): trace for trace in data}

    @property
    def settings(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    def screenshot(self, path):
        self.page.screenshot(path=path, full_page=True)

    def _reveal(self, panel):
        """Opens a folded panel, and waits until it is as far along as the rest of the page was."""
        if self.page.locator(f"[data-panel={panel}] > .fold:not([open])").count():
            settled = self.page.get_attribute("body", "data-state") in SETTLED
            self.unfold(panel, SETTLED if settled else DRAWN)

    def control(self, key):
        control = self.page.locator(f"#control-{key}")
        control.evaluate(
            "node => { const fold = node.closest('details'); if (fold) fold.open = true }"
        )
        return control

    def _note_request(self, request):
        if not request.url.startswith((self.url, "blob:", "data:")):
            self.problems.append(f"a request left the server: {request.url}")
