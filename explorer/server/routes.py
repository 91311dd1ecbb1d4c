"""The routes that the board calls. Each reads a request, checks it, and hands it on."""

from collections.abc import AsyncIterator, Awaitable, Callable
from http import HTTPStatus
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from explorer.answers import all_features, clues, panels, playback
from explorer.exports import handout, writers
from explorer.scenes.checked import Part
from explorer.scenes.scene import Scene
from explorer.server import uploads
from explorer.teaching import glossary
from explorer.workers import catalogue
from explorer.workers.limits import LIMITS, MEGABYTE

# Reading a larger request on the event loop would hold up the other visitors.
_PARSE_IN_THREAD_FROM = MEGABYTE
_STATIC = Path(__file__).parents[1] / "board" / "static"


class _Link(Part):
    packed: str


class _Scripts(StaticFiles):
    async def get_response(self, path: str, scope: Scope) -> Response:
        response = await super().get_response(path, scope)
        response.headers["Cache-Control"] = "no-cache"  # An upgrade must not meet old scripts.
        if path.endswith(".js"):  # Windows may have another type on record.
            response.headers["Content-Type"] = "text/javascript; charset=utf-8"
        return response


def _post(path: str, handler: Callable[[Request, bytes], Awaitable[Response]]) -> Route:
    async def endpoint(request: Request) -> Response:
        # Other sites' pages cannot send this type without the browser asking first.
        if request.headers.get("content-type") != "application/json":
            return PlainTextResponse("Send application/json.", HTTPStatus.UNSUPPORTED_MEDIA_TYPE)
        body = bytearray()
        try:
            async for chunk in request.stream():
                body += chunk
                if len(body) > LIMITS.request_bytes:
                    message = f"A request may hold {LIMITS.request_bytes // MEGABYTE} MB."
                    return PlainTextResponse(message, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
            return await handler(request, bytes(body))
        except ValueError as error:
            return PlainTextResponse(str(error), HTTPStatus.BAD_REQUEST)
        except ClientDisconnect:
            return Response(status_code=HTTPStatus.BAD_REQUEST)

    return Route(path, endpoint, methods=["POST"])


async def _panel_request(body: bytes) -> panels.PanelRequest:
    if len(body) < _PARSE_IN_THREAD_FROM:
        return panels.PanelRequest.checked(body)
    return await run_in_threadpool(panels.PanelRequest.checked, body)


def _streamed(lines: AsyncIterator[bytes]) -> Response:
    # Compressing middleware passes this type on without buffering it; nginx needs the header.
    return StreamingResponse(
        lines,
        headers={"X-Accel-Buffering": "no", "Cache-Control": "no-cache"},
        media_type="text/event-stream",
    )


async def _panels(_request: Request, body: bytes) -> Response:
    return _streamed(panels.stream(await _panel_request(body)))


def _with_file(body: bytes) -> tuple[Scene, bytes | None]:
    scene = Scene.checked(body)
    return scene, uploads.content_of(scene.file)


async def _all_features(_request: Request, body: bytes) -> Response:
    return _streamed(all_features.stream(*await run_in_threadpool(_with_file, body)))


async def _model_on_all_features(_request: Request, body: bytes) -> Response:
    model = await run_in_threadpool(lambda: all_features.model_json(*_with_file(body)))
    return PlainTextResponse(model)


async def _steps(_request: Request, body: bytes) -> Response:
    return JSONResponse(await run_in_threadpool(playback.recording, await _panel_request(body)))


async def _clues(_request: Request, body: bytes) -> Response:
    return JSONResponse(await run_in_threadpool(lambda: clues.clues(Scene.checked(body))))


async def _export(request: Request, body: bytes) -> Response:
    write = writers.WRITERS.get(request.path_params["kind"])
    if write is None:
        return PlainTextResponse("There is no such export.", HTTPStatus.NOT_FOUND)
    return PlainTextResponse(await run_in_threadpool(lambda: write(Scene.checked(body))))


async def _handout(_request: Request, body: bytes) -> Response:
    page = await run_in_threadpool(lambda: handout.page(handout.Request.checked(body)))
    return PlainTextResponse(page)


async def _open_link(_request: Request, body: bytes) -> Response:
    scene = await run_in_threadpool(lambda: Scene.from_link(_Link.checked(body).packed))
    return Response(scene.model_dump_json(), media_type="application/json")


def _methods(_request: Request) -> Response:
    known = catalogue.refresh()
    version = known.plugin.version if known.plugin else None
    content = {"methods": known.methods, "pluginVersion": version, "error": known.error}
    fixed = {"glossary": glossary.MEANINGS, "longestTimeLimit": LIMITS.solver_seconds}
    return JSONResponse(content | fixed)


_OWN = [
    Route("/methods", _methods),
    _post("/panels", _panels),
    _post("/all-features", _all_features),
    _post("/steps", _steps),
    _post("/clues", _clues),
    _post("/export/page", _handout),
    _post("/export/all-features", _model_on_all_features),
    _post("/export/{kind}", _export),
    _post("/link", _open_link),
    Mount("/static", _Scripts(directory=_STATIC)),
]
# Streamlit does not put server.baseUrlPath before an app's own routes.
ROUTES = [Mount(f"{base}/_explorer", routes=_OWN) for base in ("", "/{base:path}")]
