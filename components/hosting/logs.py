"""Keeping the keys to users' data out of gunicorn's logs, whatever format a platform sets."""

import logging
import re

_QUERY = re.compile(r"(?<=\S)\?[^\s\"]+")
_KEY = re.compile(r"(stored(?::|%(?:25)*3A))\w+", re.IGNORECASE)


def hide_keys_from_logs() -> None:
    for name in ("gunicorn.access", "gunicorn.error"):
        logging.getLogger(name).addFilter(_without_keys)


def _without_keys(record: logging.LogRecord) -> bool:
    record.msg, record.args = _KEY.sub(r"\1...", _QUERY.sub("", record.getMessage())), ()
    return True
