"""The pages, in the order of the header."""

import importlib
import sys
import traceback

from components.page import Page

PAGES: list[Page] = []
for _name in ("home", "estimate", "unit_root", "breaks", "power", "learn"):
    try:
        PAGES.append(importlib.import_module(f"components.pages.{_name}").PAGE)
    except Exception as error:
        if getattr(error, "name", "") != f"components.pages.{_name}":
            traceback.print_exc(file=sys.stderr)
