"""GitHub and its Enterprise Server. Its list of issues includes pull requests, and states no total.

https://docs.github.com/en/rest/issues/issues#list-repository-issues
https://docs.github.com/en/rest/issues/milestones#list-milestones
https://docs.github.com/en/rest/using-the-rest-api/using-pagination-in-the-rest-api
"""

import re
from typing import Any
from urllib.parse import quote, urlsplit

from srgm_app.trackers.connection import Connection
from srgm_app.trackers.log import Issue, Listing, Release, query_params
from srgm_app.trackers.paging import SIZE, by_link, overridden
from srgm_core.messages import InputError, msg


def api_address(address: str) -> str:
    parts = urlsplit(address)
    if re.fullmatch(r"(www\.)?github\.com|[^.]+\.ghe\.com", parts.hostname or ""):
        return f"https://api.{(parts.hostname or '').removeprefix('www.')}"
    return address if parts.netloc.startswith("api.") or parts.path.endswith("/api/v3") else f"{address}/api/v3"


def listing(tracker: Connection, project: str, query: str) -> Listing:
    if not re.fullmatch(r"[\w-]+/[\w.-]+", project):
        raise InputError(msg("For GitHub, give --project as OWNER/REPOSITORY."))
    tracker.base = api_address(tracker.base)
    path = f"/repos/{quote(project)}"
    tracker.headers["Accept"] = "application/vnd.github+json"
    if token := tracker.credentials.token:
        tracker.headers["Authorization"] = f"Bearer {token}"
    everything = [("state", "all"), ("per_page", SIZE)]
    order = {"sort": "created", "direction": "asc"}
    params = [*overridden(everything, query_params(query, [*order, "page"])), *order.items()]
    releases = [
        Release(one["title"], one.get("closed_at") or one.get("due_on"), one.get("state") == "closed")
        for page in by_link(tracker, f"{path}/milestones", everything)
        for one in page.records
    ]
    return Listing(releases, by_link(tracker, f"{path}/issues", params), _issue)


def _issue(record: dict[str, Any]) -> Issue | None:
    if "pull_request" in record:
        return None
    return {
        "key": record["number"],
        "summary": record.get("title"),
        "issue type": record.get("type"),
        "status": record.get("state"),
        "state reason": record.get("state_reason"),
        "milestone": [record.get("milestone")],
        "labels": record.get("labels"),
        "created": record["created_at"],
        "closed": record.get("closed_at"),
    }
