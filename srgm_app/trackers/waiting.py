"""How long a busy tracker asks us to wait."""

import re
import time
from email.utils import parsedate_to_datetime
from http import HTTPStatus

import requests

_PASSING_FAULTS = (
    HTTPStatus.INTERNAL_SERVER_ERROR,
    HTTPStatus.BAD_GATEWAY,
    HTTPStatus.SERVICE_UNAVAILABLE,
    HTTPStatus.GATEWAY_TIMEOUT,
)
_GITHUB_WAIT = 60.0  # seconds, which GitHub asks for after a rate limit that names no time
_RATE_LIMIT_FACTOR = 5  # a rate limit lasts longer than a passing fault


def backoff(attempt: int) -> float:
    """One second after the first attempt, and twice as long after each further one."""
    return 2.0 ** (attempt - 1)


def is_rate_limit(response: requests.Response, content: bytes) -> bool:
    """https://docs.github.com/en/rest/using-the-rest-api/rate-limits-for-the-rest-api#exceeding-the-rate-limit"""
    headers = response.headers
    return headers.get("X-RateLimit-Remaining") == "0" or "Retry-After" in headers or b"rate limit" in content[:1000]


def wait_asked(response: requests.Response, content: bytes, attempt: int) -> float | None:
    """How many seconds to wait before asking again. None if that would not help."""
    status = response.status_code
    headers = response.headers
    too_many = status == HTTPStatus.TOO_MANY_REQUESTS
    limited = too_many or (status == HTTPStatus.FORBIDDEN and is_rate_limit(response, content))
    if not limited and status not in _PASSING_FAULTS:
        return None
    after = headers.get("Retry-After", "").strip()
    reset = headers.get("X-RateLimit-Reset") or headers.get("RateLimit-Reset") or ""
    if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", after):
        return float(after)
    then = _instant(after)
    used_up = too_many or (limited and headers.get("X-RateLimit-Remaining") == "0")
    if then is None and used_up and re.fullmatch("[0-9]{10}", reset):
        then = float(reset)
    if then is not None:  # by the server's clock, which ours may differ from
        return max(then - (_instant(headers.get("Date", "")) or time.time()), 0) + 1
    if status == HTTPStatus.FORBIDDEN:
        return _GITHUB_WAIT
    return _RATE_LIMIT_FACTOR * backoff(attempt) if limited else backoff(attempt)


def _instant(text: str) -> float | None:
    try:
        return parsedate_to_datetime(text).timestamp()
    except (ValueError, OverflowError):
        return None
