"""The routes that pages call."""

from collections.abc import Sequence

import orjson
from flask import Blueprint, Response, request

from components.live.protocol import Ask
from components.live.update import step
from components.page import Page


def read_ask(pages: Sequence[Page]) -> Ask:
    return Ask.read(request.get_json(force=True, silent=True), pages)


def view_routes(pages: Sequence[Page]) -> Blueprint:
    routes = Blueprint("view", __name__)

    @routes.post("/api/view")
    def view() -> Response:
        return Response(orjson.dumps(step(read_ask(pages), pages)), mimetype="application/json")

    return routes
