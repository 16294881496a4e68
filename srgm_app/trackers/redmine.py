"""Redmine. Unless told otherwise, it lists only the open issues.

https://www.redmine.org/projects/redmine/wiki/Rest_api
https://www.redmine.org/projects/redmine/wiki/Rest_Issues
https://www.redmine.org/projects/redmine/wiki/Rest_Versions
https://www.redmine.org/projects/redmine/wiki/Rest_IssueStatuses
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any
from urllib.parse import quote

from srgm_app.trackers.connection import Connection
from srgm_app.trackers.log import Issue, Listing, Release, category, query_params
from srgm_app.trackers.paging import SIZE, by_offset, overridden


def listing(tracker: Connection, project: str, query: str) -> Listing:
    if token := tracker.credentials.token:
        tracker.headers["X-Redmine-API-Key"] = token
        tracker.refuse_if_unauthorised("/users/current.json")  # a wrong key gets the public issues without a word
    fixed = {"project_id": project, "sort": "id", "limit": SIZE}
    params = [*overridden([("status_id", "*")], query_params(query, [*fixed, "offset", "page"])), *fixed.items()]
    versions = tracker.get(f"/projects/{quote(project, safe='')}/versions.json").body["versions"]
    releases = [Release(one["name"], one.get("due_date"), one.get("status") == "closed") for one in versions]
    pages = by_offset(tracker, "/issues.json", params, "offset", "total_count")
    return Listing(releases, pages, partial(_issue, cache(partial(_closed_by_status, tracker))))


def _closed_by_status(tracker: Connection) -> dict[int, bool]:
    """For an older Redmine, whose issues do not say whether their status is closed."""
    listed = tracker.if_permitted("/issue_statuses.json") or {}
    return {one["id"]: bool(one.get("is_closed")) for one in listed.get("issue_statuses", ())}


def _issue(closed_by_status: Callable[[], dict[int, bool]], record: dict[str, Any]) -> Issue:
    status = record.get("status") or {}
    closed = status["is_closed"] if "is_closed" in status else closed_by_status().get(status.get("id"))
    return {
        "key": record["id"],
        "summary": record.get("subject"),
        "tracker": record.get("tracker"),
        "status": record.get("status"),
        "status category": None if closed is None else category(closed=closed),
        "priority": record.get("priority"),
        "category": [record.get("category")],
        "target version": [record.get("fixed_version")],
        "created": record["created_on"],
        "closed": record.get("closed_on"),
        "custom": [(field["name"], field.get("value")) for field in record.get("custom_fields", ())],
    }
