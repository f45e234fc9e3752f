"""POST api/upload?name=NAME, with the file's bytes as the body. Replies {"key": ...}."""

from flask import Blueprint, request
from werkzeug.exceptions import BadRequest

from analytics.core.errors import InputError
from analytics.data.reading import MAX_FILE_BYTES, read_table
from analytics.data.store import open_store
from components.hosting.resources import room_to_read
from components.server.limits import limit_uploads

# Errors that the user can settle on the page, for which the file must be in the store.
_OPTIONS = ("sheet", "header_row", "dayfirst", "decimal", "column")

uploads = Blueprint("uploads", __name__)


@uploads.post("/api/upload")
def upload() -> dict[str, str]:
    content = request.get_data(cache=False)
    if len(content) < (request.content_length or 0):
        raise BadRequest("The upload was cut short, and nothing was kept. Send the file again.")
    limit_uploads(min(len(content), MAX_FILE_BYTES))
    reply = {}
    try:
        with room_to_read(len(content)):
            table = read_table(content)
        # A link that names no column is told when the default has changed since the last release.
        if table.notice():
            reply["column"] = table.default
    except InputError as error:
        if error.field not in _OPTIONS:
            raise
    return {"key": open_store().put(content, request.args.get("name", "")), **reply}
