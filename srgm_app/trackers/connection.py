"""Requests to one tracker. The token goes to that host alone, and appears in no message."""

import json
import os
import re
from base64 import b64encode
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from http import HTTPStatus
from time import monotonic, sleep
from typing import Any
from urllib.parse import parse_qsl, quote, quote_plus, urljoin, urlsplit

import requests

from srgm_app.trackers import causes
from srgm_app.trackers.waiting import backoff, is_rate_limit, wait_asked
from srgm_core.messages import InputError, Message, msg

Params = Sequence[tuple[str, str]]

ATTEMPTS = 5
LONGEST_WAIT = 900  # seconds
_REDIRECTS = 5
_LARGEST_REPLY = 100 * 2**20  # bytes
_CHUNK = 2**16  # bytes
_TIMEOUTS_FOR_A_REPLY = 5  # a reply that trickles in may take this many times --timeout
_LONGEST_QUOTE = 300  # characters of the tracker's own explanation
_SHORTEST_REAL_TOKEN = 8  # a shorter one would match ordinary words
_LOGIN = re.compile(r"(?i)log[-_]?[io]n|sign[-_]?in|sso|saml|oauth|authorize")


class Refusal(InputError):
    """The tracker answered, but not with what was asked for."""

    def __init__(self, message: Message, status: int, said: str = "") -> None:
        super().__init__(message)
        self.status = status
        self.said = said  # the tracker's own words

    @property
    def is_passing(self) -> bool:
        """Whether the tracker is only busy or broken, so that the refusal says nothing about the request."""
        return self.status == HTTPStatus.TOO_MANY_REQUESTS or self.status >= HTTPStatus.INTERNAL_SERVER_ERROR


@dataclass(frozen=True)
class Credentials:
    token: str = field(default="", repr=False)
    user: str = ""

    @classmethod
    def from_environment(cls) -> "Credentials":
        token = os.environ.get("SRGM_TOKEN", "").strip()
        if not re.fullmatch("[ -~]*", token):
            raise InputError(msg("SRGM_TOKEN holds a line break or another character that no token has. Set it again."))
        return cls(token, os.environ.get("SRGM_USER", "").strip())

    @property
    def basic(self) -> str:
        return b64encode(f"{self.user}:{self.token}".encode(errors="replace")).decode()

    def hidden_in(self, text: str) -> str:
        if not self.token:
            return text
        for form in (self.basic, self.token, quote(self.token, safe=""), quote_plus(self.token)):
            text = text.replace(form, "***")
        return text

    def safe_to_save(self, text: str) -> str:
        """The text without the token, which somebody may have pasted into an issue."""
        return self.hidden_in(text) if len(self.token) >= _SHORTEST_REAL_TOKEN else text


@dataclass(frozen=True)
class Reply:
    body: Any
    headers: Mapping[str, str]
    next_link: str | None


def checked_address(address: str) -> str:
    """It is not quoted back, because it may hold a secret."""
    try:
        parts = urlsplit(address.strip())
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound:
        raise InputError(msg("The address must be the tracker's own, such as https://tracker.example.com."))
    if "@" in parts.netloc or parts.query or parts.fragment:
        raise InputError(
            msg("Give the address without a login or anything after “?”. Use SRGM_TOKEN, SRGM_USER and --query.")
        )
    return parts.geturl().rstrip("/")


class Connection:
    """The retries are ours, because urllib3's see neither a rate limit sent as 403 nor a reply that breaks off."""

    def __init__(self, address: str, credentials: Credentials, timeout: float, tell: Callable[[Message], None]) -> None:
        self.base = address
        self.credentials = credentials
        self.tell = tell
        self.headers = {"Accept": "application/json", "User-Agent": "srgm-planner"}
        self.secret_params: dict[str, str] = {}
        self._timeout = timeout
        self._reached = False
        self._session = requests.Session()
        self._session.auth = lambda request: request  # or ~/.netrc would replace the token
        bundles = (os.environ.get(name) for name in ("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE"))
        self._session.verify = next(filter(None, bundles), True)

    def close(self) -> None:
        self._session.close()

    def is_own(self, url: str) -> bool:
        """The same scheme, host and port; or the same host, moved from http to https."""
        ours = _origin(self.base)
        theirs = _origin(url)
        return theirs == ours or (ours == ("http", ours[1], 80) and theirs == ("https", ours[1], 443))

    def get(self, path: str, params: Params = (), *, posting: dict[str, Any] | None = None) -> Reply:
        """`path` may also be a full address on the same host. Raises `InputError`."""
        url = self.base + path if path.startswith("/") else path
        for _ in range(_REDIRECTS):
            if not self.is_own(url):
                raise InputError(
                    causes.elsewhere(self.host, self.credentials.hidden_in("{}://{}:{}".format(*_origin(url))))
                )
            response, content = self._answered(url, params, posting)
            if not response.is_redirect:
                return self._reply(response, content)
            url = urljoin(response.url, response.headers["Location"])
            params = ()
        if _LOGIN.search(url):
            raise Refusal(causes.login_page(self.host), HTTPStatus.UNAUTHORIZED)
        raise InputError(msg("{host} redirects again and again. Check the address.", host=self.host))

    def optional(self, path: str, *, posting: dict[str, Any] | None = None) -> Any:
        """The body of a reply that the fetch can do without, or None."""
        try:
            return self.get(path, posting=posting).body
        except Refusal:
            return None

    def if_permitted(self, path: str) -> Any:
        """The body of a reply, or None if this login or this server has no such thing. Other failures are raised."""
        try:
            return self.get(path).body
        except Refusal as refusal:
            if refusal.status not in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND):
                raise
        return None

    def refuse_if_unauthorised(self, path: str) -> None:
        try:
            self.get(path)
        except Refusal as refusal:
            if refusal.status == HTTPStatus.UNAUTHORIZED or refusal.is_passing:
                raise

    @property
    def host(self) -> str:
        return urlsplit(self.base).netloc

    def _answered(self, url: str, params: Params, posting: dict[str, Any] | None) -> tuple[requests.Response, bytes]:
        attempt = 0
        while True:
            attempt += 1
            try:
                response, content = self._sent(url, params, posting)
            except OSError as error:  # which all of requests' errors are. Their texts hold the address, and so a token
                hopeless = isinstance(error, requests.exceptions.SSLError) or not self._reached
                if hopeless or attempt == ATTEMPTS:
                    raise InputError(causes.unreachable(self.host, error)) from None
                wait = backoff(attempt)
            else:
                if (asked := wait_asked(response, content, attempt)) is None or attempt == ATTEMPTS:
                    return response, content
                wait = asked
            if wait > LONGEST_WAIT:
                raise InputError(
                    msg(
                        "The rate limit of {host} is used up for {minutes} minutes. Try again then. A token raises it.",
                        host=self.host,
                        minutes=round(wait / 60),
                    )
                )
            self.tell(msg("{host} is busy. Trying again in {seconds} s.", host=self.host, seconds=round(wait)))
            sleep(wait)

    def _sent(self, url: str, params: Params, posting: dict[str, Any] | None) -> tuple[requests.Response, bytes]:
        in_url = dict(parse_qsl(urlsplit(url).query))
        params = [*params, *((name, value) for name, value in self.secret_params.items() if name not in in_url)]
        request = requests.Request("GET" if posting is None else "POST", url, self.headers, params=params, json=posting)
        prepared = self._session.prepare_request(request)
        settings = self._session.merge_environment_settings(url, {}, True, self._session.verify, None)
        deadline = monotonic() + _TIMEOUTS_FOR_A_REPLY * self._timeout
        content = bytearray()
        with self._session.send(prepared, allow_redirects=False, timeout=self._timeout, **settings) as response:
            self._reached = True
            for chunk in response.iter_content(_CHUNK):
                content += chunk
                if len(content) > _LARGEST_REPLY or monotonic() > deadline:
                    raise requests.Timeout
        return response, bytes(content)

    def _reply(self, response: requests.Response, content: bytes) -> Reply:
        try:
            body = json.loads(content)
        except (ValueError, RecursionError):
            body = None
        # Jira goes on as an anonymous user after a failed login, and would give only the public issues.
        if self.credentials.token and response.headers.get("X-AUSERNAME") == "anonymous" and response.ok:
            raise Refusal(causes.taken_for_no_one(self.host), HTTPStatus.UNAUTHORIZED)
        failed_login = re.search("FAILED|DENIED", response.headers.get("X-Seraph-LoginReason", ""))
        status = HTTPStatus.UNAUTHORIZED if failed_login else response.status_code
        if status == HTTPStatus.OK and body is not None:
            return Reply(body, response.headers, response.links.get("next", {}).get("url"))
        # Azure DevOps sends its login page with a 203.
        if status in (HTTPStatus.OK, HTTPStatus.NON_AUTHORITATIVE_INFORMATION) and (
            _LOGIN.search(urlsplit(response.url).path) or re.search(rb"(?i)password|log ?in|sign ?in", content)
        ):
            raise Refusal(causes.login_page(self.host), HTTPStatus.UNAUTHORIZED)
        said = self.credentials.hidden_in(causes.explanation(body))[:_LONGEST_QUOTE]
        if status == HTTPStatus.FORBIDDEN and is_rate_limit(response, content):
            status = HTTPStatus.TOO_MANY_REQUESTS
        cause = causes.of_status(self.host, status, in_json=body is not None, with_token=bool(self.credentials.token))
        raise Refusal(msg("{cause} It says: {said}", cause=cause, said=said) if said else cause, status, said)


def _origin(url: str) -> tuple[str, str, int]:
    try:
        parts = urlsplit(url)
        if "@" in parts.netloc or "\\" in parts.netloc:  # parsers disagree on the host of such an address
            raise ValueError(url)
        return parts.scheme, parts.hostname or "", parts.port or (443 if parts.scheme == "https" else 80)
    except ValueError:
        return "", "", 0
