"""Calls the board's routes in this process, with no server, socket or browser."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from pydantic import BaseModel
from starlette.applications import Starlette
from starlette.datastructures import Headers

from explorer.server.routes import ROUTES

_APP = Starlette(routes=ROUTES)
# Seconds. Enough for a worker of low priority to start and compile on a busy computer.
DEADLINE = 180


@dataclass
class Reply:
    status: int = 0
    headers: Headers = field(default_factory=Headers)
    text: str = ""

    def json(self):
        return json.loads(self.text)

    @property
    def lines(self):
        """The updates of a stream, in order."""
        return [json.loads(line) for line in self.text.splitlines()]


def finish(coroutine):
    """Its result, within the deadline. Playwright may have a loop running in this thread."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, asyncio.wait_for(coroutine, DEADLINE)).result()


def get(path):
    return finish(_call("GET", path, b"", {}, None))


def post(path, body, *, content_type="application/json", until=None):
    """`body` is bytes, or anything that JSON can hold, scenes included.

    The caller hangs up as soon as `until(reply)` is true of what has come so far.
    """
    if not isinstance(body, bytes):
        body = json.dumps(body, default=lambda part: BaseModel.model_dump(part, mode="json"))
        body = body.encode()
    return finish(_call("POST", path, body, {"content-type": content_type}, until))


async def _call(method, path, body, headers, until):
    reply = Reply()
    unread = [{"type": "http.request", "body": body}]
    hung_up = asyncio.Event()

    async def receive():
        if unread:
            return unread.pop()
        await hung_up.wait()
        return {"type": "http.disconnect"}

    async def send(message):
        if message["type"] == "http.response.start":
            reply.status = message["status"]
            reply.headers = Headers(raw=message["headers"])
        elif not hung_up.is_set():
            reply.text += message["body"].decode()
            if until and until(reply):
                hung_up.set()

    scope = {
        "type": "http",
        "method": method,
        "path": f"/_explorer{path}",
        "query_string": b"",
        "headers": Headers(headers).raw,
    }
    await _APP(scope, receive, send)
    return reply
