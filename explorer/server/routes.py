"""The routes that the board calls. Each reads a request, checks it, and hands it on."""

from collections.abc import AsyncIterator, Awaitable, Callable
from functools import partial
from http import HTTPStatus
from pathlib import Path

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles
from starlette.types import Scope

from explorer.answers import clues, maps, outcomes, panels, playback, records
from explorer.exports import handout, saving, wide_writers, writers
from explorer.scenes.checked import Part
from explorer.scenes.files import Reader
from explorer.scenes.saved import Layout
from explorer.scenes.scene import Scene
from explorer.server import uploads
from explorer.teaching import glossary
from explorer.workers import catalogue
from explorer.workers.job import Job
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


async def _reader(scene: Scene) -> Reader | None:
    return await run_in_threadpool(uploads.reader_of, scene.file)


async def _panels(_request: Request, body: bytes) -> Response:
    asked = await _panel_request(body)
    if asked.scene.all_features is None:
        return _streamed(panels.stream(asked, panels.answer_in_plane))
    return _streamed(panels.stream(asked, partial(outcomes.answer, await _reader(asked.scene))))


async def _layout(request: Request, scene: Scene) -> Layout:
    async def stop_if_unwanted(_job: Job) -> None:
        if await request.is_disconnected():
            raise ClientDisconnect

    return await maps.layout_of(scene, await _reader(scene), stop_if_unwanted)


async def _map(request: Request, body: bytes) -> Response:
    scene = await run_in_threadpool(Scene.checked, body)
    return JSONResponse(maps.packed(await _layout(request, scene)))


async def _rows(_request: Request, body: bytes) -> Response:
    asked = await run_in_threadpool(records.Request.checked, body)
    return JSONResponse(await run_in_threadpool(records.answer, asked, await _reader(asked.scene)))


async def _steps(_request: Request, body: bytes) -> Response:
    return JSONResponse(await run_in_threadpool(playback.recording, await _panel_request(body)))


async def _clues(_request: Request, body: bytes) -> Response:
    return JSONResponse(await run_in_threadpool(lambda: clues.clues(Scene.checked(body))))


async def _with_results(request: Request, scene: Scene) -> Scene:
    layout = await _layout(request, scene)
    return await run_in_threadpool(saving.with_results, scene, await _reader(scene), layout)


async def _export(request: Request, body: bytes) -> Response:
    kind = request.path_params["kind"]
    if kind not in writers.WRITERS:
        return PlainTextResponse("There is no such export.", HTTPStatus.NOT_FOUND)
    scene = await run_in_threadpool(Scene.checked, body)
    if scene.all_features:
        if write := wide_writers.WRITERS.get(kind):
            opened = await run_in_threadpool(uploads.opened, scene.file)
            return PlainTextResponse(await run_in_threadpool(write, scene, opened))
        if kind == "link" and scene.file and scene.file.example:  # Every server has its file.
            scene = await run_in_threadpool(saving.without_results, scene)
        else:
            scene = await _with_results(request, scene)
    return PlainTextResponse(await run_in_threadpool(writers.WRITERS[kind], scene))


async def _handout(request: Request, body: bytes) -> Response:
    asked = await run_in_threadpool(handout.Request.checked, body)
    if asked.scene.all_features:
        scene = await _with_results(request, await run_in_threadpool(asked.filled_in))
        asked = asked.model_copy(update={"scene": scene})
    return PlainTextResponse(await run_in_threadpool(handout.page, asked))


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
    _post("/map", _map),
    _post("/rows", _rows),
    _post("/steps", _steps),
    _post("/clues", _clues),
    _post("/export/page", _handout),
    _post("/export/{kind}", _export),
    _post("/link", _open_link),
    Mount("/static", _Scripts(directory=_STATIC)),
]
# Streamlit does not put server.baseUrlPath before an app's own routes.
ROUTES = [Mount(f"{base}/_explorer", routes=_OWN) for base in ("", "/{base:path}")]
