"""What the content policy allows, as a browser enforces it."""

import threading
from contextlib import closing, contextmanager

from werkzeug.serving import make_server

from app import create_app
from tests.data.services import MockService, Reply
from tests.support.browser import DRAWN, new_context

ADD_A_SCRIPT = """() => {
    const script = Object.assign(document.createElement("script"), { text: "window.ran = true" });
    document.body.append(script);
    return window.ran ?? false;
}"""


@contextmanager
def dashboard():
    server = make_server("127.0.0.1", 0, create_app().server, threaded=True)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        # Under this name it is another site than the mocks, with the limits that brings.
        yield f"http://localhost:{server.port}"
    finally:
        server.shutdown()


def test_a_listed_site_can_embed_a_view_and_no_inline_script_runs(browser, monkeypatch):
    with MockService() as course, MockService() as stranger:
        monkeypatch.setenv("FRACBREAK_EMBED_ORIGINS", f"https://*.example.edu, {course.url}/")
        with dashboard() as url, closing(new_context(browser)) as context:
            frame = f'<iframe src="{url}/breaks?data=example:nile_flow" width=900 height=700>'
            for site in (course, stranger):
                site.answer(Reply(frame.encode(), headers={"Content-Type": "text/html"}))
            page = context.new_page()
            page.set_default_timeout(60_000)
            with page.expect_console_message(lambda message: "frame-ancestors" in message.text):
                page.goto(stranger.url)
            page.goto(course.url)
            (embedded,) = page.main_frame.child_frames
            drawn = ", ".join(f"body[data-state={state}]" for state in DRAWN)
            embedded.wait_for_selector(drawn, state="attached")
            assert "1898" in embedded.inner_text("main")
            assert embedded.evaluate(ADD_A_SCRIPT) is False
