"""Nulab's Backlog. It takes the key in the address, and keeps no closing date.

https://developer.nulab.com/docs/backlog/auth/
https://developer.nulab.com/docs/backlog/api/2/get-issue-list/
https://developer.nulab.com/docs/backlog/api/2/get-version-milestone-list/
https://developer.nulab.com/docs/backlog/rate-limit/
"""

from dataclasses import replace
from typing import Any
from urllib.parse import quote

from srgm_app.trackers.connection import Connection
from srgm_app.trackers.log import Issue, Listing, Release, category, query_params
from srgm_app.trackers.paging import SIZE, by_offset

_CLOSED_STATUS = 4  # the only one. Resolved (3) and the statuses that a team adds all come before it


def listing(tracker: Connection, project: str, query: str) -> Listing:
    tracker.base = f"{tracker.base.removesuffix('/api/v2')}/api/v2"
    path = f"/projects/{quote(project, safe='')}"
    if token := tracker.credentials.token:
        tracker.secret_params["apiKey"] = token
    order = {"sort": "created", "order": "asc", "count": SIZE}
    wanted = [*query_params(query, [*order, "offset", "apiKey"]), ("projectId[]", str(tracker.get(path).body["id"]))]
    versions = tracker.get(f"{path}/versions").body
    total = tracker.get("/issues/count", wanted).body["count"]
    releases = [Release(one["name"], one.get("releaseDueDate"), bool(one.get("archived"))) for one in versions]
    pages = by_offset(tracker, "/issues", [*wanted, *order.items()], "offset", None)
    return Listing(releases, (replace(page, total=total) for page in pages), _issue)


def _issue(record: dict[str, Any]) -> Issue:
    status_id = (record.get("status") or {}).get("id")
    return {
        "key": record["issueKey"],
        "summary": record.get("summary"),
        "issue type": record.get("issueType"),
        "status": record.get("status"),
        "status category": None if status_id is None else category(closed=status_id == _CLOSED_STATUS),
        "resolution": record.get("resolution"),
        "priority": record.get("priority"),
        "category": record.get("category"),
        "affects versions": record.get("versions"),
        "milestone": record.get("milestone"),
        "created": record["created"],
        "custom": [(field["name"], field.get("value")) for field in record.get("customFields", ())],
    }
