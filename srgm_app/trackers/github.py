"""GitHub and its Enterprise Server. Its list of issues includes pull requests, and states no total.

https://docs.github.com/en/rest/issues/issues#list-repository-issues
https://docs.github.com/en/rest/issues/milestones#list-milestones
https://docs.github.com/en/rest/using-the-rest-api/using-pagination-in-the-rest-api
"""

import re
from typing import Any
from urllib.parse import quote, urlsplit

from srgm_app.trackers.connection import Connection
from srgm_app.trackers.fields import unnamed
from srgm_app.trackers.log import Issue, Listing, Log, Release, query_params
from srgm_app.trackers.paging import SIZE, by_link, overridden
from srgm_core.messages import InputError, msg
from srgm_core.reading.meanings.kinds import defect_label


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
    return Listing(releases, by_link(tracker, f"{path}/issues", params), _issue, _type_by_label)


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
        "custom": [(one.get("issue_field_name") or "", _value(one)) for one in record.get("issue_field_values") or ()],
    }


def _value(field: dict[str, Any]) -> Any:
    """The `value` of a choice may be its id, so the option's name comes first."""
    if chosen := field.get("single_select_option") or field.get("multi_select_options"):
        return chosen
    value = field.get("value")
    return unnamed(value) if field.get("data_type") == "single_select" and isinstance(value, int) else value


def _type_by_label(log: Log) -> None:
    """Where a repository uses types, its older bugs have only a label. One without types counts every issue."""
    issues = [entry.own for entry in log.issues.values()]
    if any(issue["issue type"] for issue in issues):
        for issue in issues:
            if not issue["issue type"] and defect_label(issue["labels"]):
                issue["issue type"] = "Bug"
