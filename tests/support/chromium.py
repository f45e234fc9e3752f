"""Finds Chromium for the browser tests. Run as a script, it installs one if there is none."""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def on_path():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    # No name but loopback's resolves, so the browser cannot reach another host.
    offline = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    flags = [*_QUIET, offline, "--disable-gpu", "--disable-quic", "--no-first-run"]
    return playwright.chromium.launch(executable_path=on_path(), args=flags)


if __name__ == "__main__" and not on_path():
    with sync_playwright() as playwright:
        installed = Path(playwright.chromium.executable_path).exists()
    if not installed:
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
