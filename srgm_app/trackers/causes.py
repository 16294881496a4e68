"""Why a fetch failed, and what to do. No address beyond the host is quoted, since one may hold the token."""

from http import HTTPStatus
from typing import Any

import requests

from srgm_core.messages import Message, msg

_ERROR_DEPTH = 4  # how deep in an error's JSON its words are looked for


def of_status(host: str, status: int, *, in_json: bool, with_token: bool) -> Message:
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN) and not with_token:
        return msg("{host} gives no permission without a login. Put a token in SRGM_TOKEN.", host=host)
    if status == HTTPStatus.UNAUTHORIZED:
        return msg("{host} does not accept the token. Check SRGM_TOKEN, and for Jira Cloud SRGM_USER.", host=host)
    if status == HTTPStatus.FORBIDDEN:
        return msg("{host} gives no permission. The token must be allowed to read this project's issues.", host=host)
    if status == HTTPStatus.NOT_FOUND:
        return msg(
            "{host} has no such project, or the token may not see it. Check --project, the kind and the address.",
            host=host,
        )
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        return msg("The rate limit of {host} is used up. Try again later.", host=host)
    if status in (HTTPStatus.BAD_REQUEST, HTTPStatus.UNPROCESSABLE_ENTITY) and in_json:
        return msg("{host} rejects the search. Check --project and --query.", host=host)
    if status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        return msg("{host} fails with HTTP {status}. Try again later.", host=host, status=status)
    return unexpected(host)


def unreachable(host: str, error: OSError) -> Message:
    if isinstance(error, requests.exceptions.SSLError) or "certificate" in str(error):
        return msg(
            "The certificate of {host} cannot be verified, or it does not speak https. For your company's own "
            "certificates, set REQUESTS_CA_BUNDLE to their file.",
            host=host,
        )
    if isinstance(error, requests.exceptions.ProxyError):
        return msg("The proxy does not connect to {host}. Check HTTPS_PROXY and NO_PROXY.", host=host)
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return msg("{host} does not answer in time. Try again, or raise --timeout.", host=host)
    return msg("{host} cannot be reached, or breaks off. Check the address and the network.", host=host)


def unexpected(host: str) -> Message:
    return msg("{host} does not answer as that kind of tracker does. Check the kind and the address.", host=host)


def login_page(host: str) -> Message:
    return msg(
        "{host} answers with a login page. Check SRGM_TOKEN, and that the address is the tracker's own.",
        host=host,
    )


def taken_for_no_one(host: str) -> Message:
    return msg(
        "{host} takes the token for no one, and would give only the public issues. It may have expired. Check "
        "SRGM_TOKEN and SRGM_USER.",
        host=host,
    )


def user_missing(host: str) -> Message:
    return msg(
        "{host} is Jira Cloud, which does not accept the token alone. Put your account's e-mail address in SRGM_USER.",
        host=host,
    )


def perhaps_scoped(cause: Message) -> Message:
    return msg(
        "{cause} A token with scopes works only at the address https://api.atlassian.com/ex/jira/CLOUD_ID.",
        cause=cause,
    )


def fields_missing(host: str, status: int, cause: Message) -> Message:
    if status == HTTPStatus.NOT_FOUND:  # the project has been found by now
        cause = unexpected(host)
    return msg("The list of fields cannot be fetched, and without it a severity could be missed. {cause}", cause=cause)


def elsewhere(host: str, other: str) -> Message:
    return msg(
        "{host} redirects to another host, {other}, where the token is not sent. If that is the tracker, give its "
        "address. If it is a login page, check SRGM_TOKEN.",
        host=host,
        other=other,
    )


def explanation(body: Any, depth: int = 0) -> str:
    """The tracker's own words in an error's JSON."""
    if isinstance(body, dict):
        body = [body.get(key) for key in ("errorMessages", "message", "error", "errors")]
    if isinstance(body, list) and depth < _ERROR_DEPTH:
        return " ".join(filter(None, (explanation(part, depth + 1) for part in body)))
    return body if isinstance(body, str) else ""
