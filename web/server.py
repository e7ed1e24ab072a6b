"""The playground's server. It keeps no puzzle: each request carries all that its job needs."""

from __future__ import annotations

import asyncio
import os
import socket
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pzlc.authoring.grade import GRADES
from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.diagnostics import InputError
from pzlc.formats.publishing.board import SCRIPT
from pzlc.web.jobs import JOBS
from pzlc.web.opening import catalogue
from pzlc.web.pool import Pool
from pzlc.web.request import Settings

HOST = "127.0.0.1"
# A browser keeps stored work by port, so it should be the same from day to day.
USUAL_PORT = 8517
MOST_BYTES = 4_000_000
_STATIC = Path(__file__).with_name("static")
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "content-security-policy": "default-src 'self'; style-src 'self' 'unsafe-inline';"
    " img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cache-control": "no-cache",
}


def _refusal(status: int, message: str) -> Response:
    return JSONResponse({"errors": [{"message": message}]}, status)


def _guarded(app: ASGIApp, port: int) -> ASGIApp:
    """Other sites' pages can send requests here too, even under a name of their own."""
    hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        headers = Headers(scope=scope)
        host = headers.get("host")
        is_ours = host in hosts and headers.get("origin") in (None, f"http://{host}")
        answer = app if is_ours else _refusal(403, "the playground answers only its own page")
        await answer(scope, receive, send_with_headers)

    return guarded


class _Answers(Response):
    """A job's messages as they come. A page cancels the job by closing the connection."""

    def __init__(self, pool: Pool, job: str, body: bytes) -> None:
        self._pool, self._job, self._body = pool, job, body

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def until_closed() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass

        lines: asyncio.Queue[bytes] = asyncio.Queue()
        closed = asyncio.ensure_future(until_closed())
        job = asyncio.ensure_future(self._pool.run(self._job, self._body, lines.put_nowait, closed))
        job.add_done_callback(lambda _: lines.put_nowait(b""))
        headers = [(b"content-type", b"application/x-ndjson")]
        with suppress(OSError):
            await send({"type": "http.response.start", "status": 200, "headers": headers})
            while line := await lines.get():
                await send({"type": "http.response.body", "body": line, "more_body": True})
            await send({"type": "http.response.body"})
        await job
        closed.cancel()


def _routes(pool: Pool) -> list[Route]:
    files = {path.name: path for path in (*_STATIC.iterdir(), SCRIPT) if path.suffix in _TYPES}

    async def file(request: Request) -> Response:
        path = files.get(request.path_params["name"] or "index.html")
        if path is None:
            return _refusal(404, "there is no such page")
        return Response(path.read_bytes(), media_type=_TYPES[path.suffix])

    async def choices(request: Request) -> Response:
        encodings = {family: list(methods) for family, methods in FAMILIES.items()}
        return JSONResponse({"genres": catalogue(), "encodings": encodings, "grades": [*GRADES]})

    async def job(request: Request) -> Response:
        if request.path_params["job"] not in JOBS:
            return _refusal(404, "there is no such job")
        if request.headers.get("content-type") != "application/json":
            return _refusal(415, "a request must be JSON")
        body = bytearray()
        try:
            async for chunk in request.stream():
                body += chunk
                if len(body) > MOST_BYTES:
                    return _refusal(413, f"a request may have at most {MOST_BYTES:,} bytes")
        except ClientDisconnect:
            return _refusal(400, "the request was cut short")
        return _Answers(pool, request.path_params["job"], bytes(body))

    return [
        Route("/api/choices", choices),
        Route("/api/{job}", job, methods=["POST"]),
        Route("/{name:path}", file),
    ]


def _listening(ports: Sequence[int]) -> socket.socket:
    for port in ports:
        try:
            listener = socket.create_server((HOST, port))
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno else str(error)
            continue
        # Or each message after a job's first would wait for the browser to acknowledge that one.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return listener
    raise InputError(f"cannot listen on port {port}: {reason}", hint="choose another with --port")


def serve(settings: Settings, port: int | None, opens_browser: bool) -> None:
    """Until the process is told to stop."""
    listener = _listening([USUAL_PORT, 0] if port is None else [port])
    # The workers' Python would import a user's `random.py` from the current folder.
    os.chdir(_STATIC)
    with listener, closing(Pool(settings)) as pool:
        port = int(listener.getsockname()[1])
        app = _guarded(Starlette(routes=_routes(pool)), port)
        config = uvicorn.Config(
            app, lifespan="off", ws="none", log_level="error", proxy_headers=False
        )
        # In a thread of its own, uvicorn leaves signals to the program, and waits for no job.
        thread = threading.Thread(
            target=uvicorn.Server(config).run, args=([listener],), daemon=True
        )
        thread.start()
        address = f"http://{HOST}:{port}/"
        print(f"The playground is at {address} (Ctrl-C stops it)", flush=True)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        while thread.is_alive():
            thread.join(1)
