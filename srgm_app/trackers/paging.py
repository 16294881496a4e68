"""The ways to ask for the next page. The oldest issues come first, so a new one only lengthens the list."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.parse import parse_qsl, urljoin, urlsplit

from srgm_app.trackers.connection import Connection, Params

SIZE = "100"


@dataclass(frozen=True)
class Page:
    records: list[dict[str, Any]]
    total: int | None = None


def by_offset(
    tracker: Connection, path: str, params: Params, offset_name: str, total_name: str | None
) -> Iterator[Page]:
    """A server may give fewer than asked, so only the stated total or an empty page ends the list."""
    offset = 0
    earlier_total = None
    while True:
        body = tracker.get(path, [*params, (offset_name, str(offset))]).body
        records = body["issues"] if total_name else body
        total = int(body[total_name]) if total_name else None
        yield Page(records, total)
        lost = (earlier_total or 0) - (total or 0)
        earlier_total = total
        if lost > 0:  # issues were deleted, and as many unseen ones may have moved onto the pages already read
            offset = max(offset - lost, 0)
            continue
        offset += len(records)
        if not records or (total is not None and offset >= total):
            return


def by_token(tracker: Connection, path: str, params: Params, total: int | None) -> Iterator[Page]:
    token: Params = []
    while True:
        body = tracker.get(path, [*params, *token]).body
        yield Page(body["issues"], total)
        if body.get("isLast") or not body.get("nextPageToken"):
            return
        token = [("nextPageToken", body["nextPageToken"])]


def by_link(tracker: Connection, path: str, params: Params) -> Iterator[Page]:
    """Of a link to another host, as a tracker behind a proxy may give, only the query is used."""
    reply = tracker.get(path, params)
    asked = set()
    while True:
        total = reply.headers.get("X-Total", "")
        yield Page(reply.body, int(total) if total.isdecimal() else None)
        page = reply.headers.get("X-Next-Page")
        if not (link := reply.next_link or (page and f"?page={page}")):
            return
        if link in asked:
            raise ValueError("the pages go round in a circle")
        asked.add(link)
        if not link.startswith("?") and tracker.is_own(url := urljoin(tracker.base, link)):
            reply = tracker.get(url)
        else:
            reply = tracker.get(path, overridden(params, parse_qsl(urlsplit(link).query)))


def overridden(params: Params, others: Params) -> Params:
    names = {name for name, _ in others}
    return [*((name, value) for name, value in params if name not in names), *others]
