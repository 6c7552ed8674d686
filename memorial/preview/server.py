"""The preview's server. It has two addresses, reads no file, and answers this machine alone."""

import contextlib
import json
import socketserver
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any

from memorial.preview.board import Board, Posted
from memorial.render.html.single_page import asset

HOST = "127.0.0.1"
_HEARTBEAT = 15.0
_HEADERS = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
        "img-src data:; font-src data:; connect-src 'self'; frame-ancestors 'none'"
    ),
}
_BLANK = (
    '<!DOCTYPE html><html lang="pt-BR"><head><meta charset="utf-8">'
    '<meta name="viewport" content="width=device-width, initial-scale=1">'
    "<title>Memorial de Cálculo</title></head><body></body></html>"
)


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    # On Windows this would let two programs share the port.
    allow_reuse_address = sys.platform != "win32"

    def __init__(self, board: Board, port: int) -> None:
        super().__init__((HOST, port), _Handler)
        self.board, self.port = board, self.server_address[1]
        self._script = asset("preview.js")

    @property
    def url(self) -> str:
        return f"http://{HOST}:{self.port}/"

    def answers_to(self, host: str) -> bool:
        """Another site's name may be made to resolve here, so that its scripts read the page."""
        name, _, port = host.lower().partition(":")
        return name in (HOST, "localhost") and port in (str(self.port), "")

    def page(self, posted: Posted) -> str:
        state = json.dumps(posted.state, ensure_ascii=False).replace("<", "\\u003c")
        scripts = (
            f'<script type="application/json" id="preview-state">{state}</script>\n'
            f'<script type="module">\n{self._script}</script>\n'
        )
        before, end, after = (posted.html or _BLANK).rpartition("</body>")
        return before + scripts + end + after if end else after + scripts


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 60

    def handle(self) -> None:
        with contextlib.suppress(OSError):  # the tab was closed
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the results."""

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if not self.server.answers_to(self.headers.get("Host", "")):
            self._answer(HTTPStatus.FORBIDDEN, "text/plain", f"Abra {self.server.url}\n")
        elif path == "/":
            self._answer(HTTPStatus.OK, "text/html", self.server.page(self.server.board.posted))
        elif path == "/eventos":
            self._stream()
        else:
            self._answer(HTTPStatus.NOT_FOUND, "text/plain", f"Abra {self.server.url}\n")

    def _answer(self, status: HTTPStatus, kind: str, text: str) -> None:
        body = text.encode(errors="replace")
        self._open(status, kind, {"Content-Length": str(len(body))})
        self.wfile.write(body)

    def _stream(self) -> None:
        """Server-sent events: the state now, and again at each change or heartbeat."""
        self._open(HTTPStatus.OK, "text/event-stream", {})
        posted = None
        while True:
            posted = self.server.board.after(posted, _HEARTBEAT)
            self.wfile.write(f"retry: 1000\ndata: {json.dumps(posted.state)}\n\n".encode())

    def _open(self, status: HTTPStatus, kind: str, headers: dict[str, str]) -> None:
        self.send_response(status)
        for name, value in {
            "Content-Type": f"{kind}; charset=utf-8",
            **headers,
            **_HEADERS,
        }.items():
            self.send_header(name, value)
        self.end_headers()
