"""GitLab. It states no total above 10,000.

https://docs.gitlab.com/api/issues/#list-project-issues
https://docs.gitlab.com/api/milestones/#list-project-milestones
https://docs.gitlab.com/api/rest/#pagination
"""

from typing import Any
from urllib.parse import quote

from srgm_app.trackers.connection import Connection
from srgm_app.trackers.log import Issue, Listing, Release, query_params
from srgm_app.trackers.paging import SIZE, by_link, overridden


def listing(tracker: Connection, project: str, query: str) -> Listing:
    tracker.base = f"{tracker.base.removesuffix('/api/v4')}/api/v4"
    path = f"/projects/{quote(project, safe='')}"
    if token := tracker.credentials.token:
        tracker.headers["PRIVATE-TOKEN"] = token
    order = {"order_by": "created_at", "sort": "asc", "per_page": SIZE}
    params = [*overridden([("scope", "all")], query_params(query, [*order, "page"])), *order.items()]
    releases = [
        Release(one["title"], one.get("due_date"), one.get("state") == "closed")
        for page in by_link(tracker, f"{path}/milestones", [("include_ancestors", "true"), ("per_page", SIZE)])
        for one in page.records
    ]
    return Listing(releases, by_link(tracker, f"{path}/issues", params), _issue)


def _issue(record: dict[str, Any]) -> Issue:
    severity = record.get("severity")
    return {
        "key": record["iid"],
        "summary": record.get("title"),
        "issue type": record.get("issue_type"),
        "status": record.get("state"),
        "resolution": "Duplicate" if (record.get("_links") or {}).get("closed_as_duplicate_of") else None,
        "severity": None if severity == "UNKNOWN" else severity,
        "milestone": [record.get("milestone")],
        "labels": record.get("labels"),
        "created": record["created_at"],
        "closed": record.get("closed_at"),
    }
