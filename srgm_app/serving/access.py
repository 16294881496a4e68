"""The key that guards a team's project, as Jupyter's token guards a notebook.

The address carries the key once. The browser then gets a cookie, and is sent on to the same address without it.
"""

import hashlib
import hmac
import html
import secrets
import threading
from collections.abc import Mapping
from urllib.parse import quote, urlencode

from starlette.requests import HTTPConnection
from starlette.responses import HTMLResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from srgm_app.text import LANGUAGES, language, plain
from srgm_core.messages import msg

PARAMETER = "key"
LEAST_SAFE_LENGTH = 16
IN_FORCE = threading.Event()
"""Set once the web server has called a guard, which it does as it starts."""

_COOKIE_SECONDS = 30 * 24 * 3600
_NOT_KEPT = {"Cache-Control": "no-store", "Referrer-Policy": "no-referrer"}


class Key:
    def __init__(self, text: str = "") -> None:
        """Without a text, the key is random."""
        self._text = text or secrets.token_urlsafe(24)
        self.cookie_value = self._derived("value")
        # A browser sends its cookies to every port of a host, so each key has a cookie of its own.
        self.cookie_name = f"srgm_key_{self._derived('name')[:8]}"

    def _derived(self, purpose: str) -> str:
        return hmac.new(_as_bytes(self._text), purpose.encode(), hashlib.sha256).hexdigest()

    def added_to(self, address: str) -> str:
        return f"{address}/?{urlencode({PARAMETER: self._text}, errors='replace')}"

    def is_given(self, text: str) -> bool:
        return hmac.compare_digest(_as_bytes(text), _as_bytes(self._text))

    def is_in(self, cookies: Mapping[str, str]) -> bool:
        return hmac.compare_digest(_as_bytes(str(cookies.get(self.cookie_name))), _as_bytes(self.cookie_value))


def _as_bytes(text: str) -> bytes:
    return text.encode(errors="replace")


class Guard:
    """ASGI middleware that lets no request or socket through without the key, but for the health check."""

    def __init__(self, app: ASGIApp, key: Key, base_path: str = "") -> None:
        self._app = app
        self._health_check = f"/{base_path.strip('/')}/_stcore/health".replace("//", "/")
        self._key = key

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        IN_FORCE.set()
        await self._answer_to(scope)(scope, receive, send)

    def _answer_to(self, scope: Scope) -> ASGIApp:
        if scope["type"] == "lifespan" or (scope["type"] == "http" and scope["path"] == self._health_check):
            return self._app
        request = HTTPConnection(scope)
        has_cookie = self._key.is_in(request.cookies)
        if scope["type"] == "websocket":
            return self._app if has_cookie else WebSocketClose()
        given = request.query_params.get(PARAMETER)
        if given is not None and (has_cookie or self._key.is_given(given)):
            return self._admitted(request)
        return self._app if has_cookie else _refusal()

    def _admitted(self, request: HTTPConnection) -> Response:
        others = [pair for pair in request.query_params.multi_items() if pair[0] != PARAMETER]
        page = quote(request.scope["path"].rpartition("/")[2])
        # A relative address stays on this host, and under any path that a proxy puts in front.
        response = RedirectResponse(f"./{page}?{urlencode(others)}".removesuffix("?"), 303, _NOT_KEPT)
        response.set_cookie(
            self._key.cookie_name,
            self._key.cookie_value,
            max_age=_COOKIE_SECONDS,
            httponly=True,
            samesite="lax",  # a strict cookie would not be sent after a click on the link in a chat
            secure="https" in (request.url.scheme, request.headers.get("x-forwarded-proto")),
        )
        return response


def _refusal() -> Response:
    explanation = msg(
        "This dashboard needs its key. Ask whoever started it for the whole link, with the part after “?”."
    )
    paragraphs = []
    for code in LANGUAGES:
        before = language.set(code)
        paragraphs.append(f'<p lang="{code}">{html.escape(plain(explanation))}</p>')
        language.reset(before)
    head = '<!doctype html><meta charset="utf-8"><title>SRGM Planner</title>'
    body = f'<body style="font-family: sans-serif; margin: 3rem"><h1>SRGM Planner</h1>{"".join(paragraphs)}'
    return HTMLResponse(head + body, 403, _NOT_KEPT)
