"""Jira Cloud, which pages by tokens, and Data Center, which pages by offsets.

https://developer.atlassian.com/cloud/jira/platform/rest/v3/api-group-issue-search/
https://docs.atlassian.com/software/jira/docs/api/REST/latest/#api/2/search
"""

import json
import re
from collections.abc import Iterator
from functools import partial
from http import HTTPStatus
from typing import Any
from urllib.parse import quote

from srgm_app.trackers.connection import Connection, Refusal
from srgm_app.trackers.log import Issue, Listing, Release, is_used
from srgm_app.trackers.paging import SIZE, Page, by_offset, by_token

_FIELDS = {
    "summary": "summary",
    "issue type": "issuetype",
    "status": "status",
    "resolution": "resolution",
    "priority": "priority",
    "components": "components",
    "affects versions": "versions",
    "fix versions": "fixVersions",
    "labels": "labels",
    "created": "created",
    "resolved": "resolutiondate",
}
_ORDER = re.compile(r"""(?is)((?:"(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'|.)*?)(?:\border\s+by\b.*)?""")


def listing(tracker: Connection, project: str, query: str) -> Listing:
    if (login := tracker.credentials).token:
        tracker.headers["Authorization"] = f"Basic {login.basic}" if login.user else f"Bearer {login.token}"
    cloud = (tracker.optional("/rest/api/2/serverInfo") or {}).get("deploymentType") == "Cloud"
    api = "/rest/api/3" if cloud else "/rest/api/2"
    versions = tracker.get(f"{api}/project/{quote(project, safe='')}/versions").body
    fields = tracker.optional(f"{api}/field") or []
    custom = {field["id"]: field["name"] for field in fields if field.get("custom") and is_used(field["name"])}
    wanted = _ORDER.fullmatch(query)[1].strip()  # type: ignore[index]
    jql = f"project = {json.dumps(project, ensure_ascii=False)}"
    if wanted:
        jql += f" AND ({wanted})"
    params = [
        ("jql", f"{jql} ORDER BY created ASC, key ASC"),
        ("fields", ",".join([*_FIELDS.values(), *custom])),
        ("maxResults", SIZE),
    ]

    def pages() -> Iterator[Page]:
        if not cloud:
            try:
                yield from by_offset(tracker, "/rest/api/2/search", params, "startAt", "total")
                return
            except Refusal as refusal:
                if refusal.status != HTTPStatus.GONE:  # Cloud's answer, should it not have said what it is
                    raise
        about = tracker.optional("/rest/api/3/search/approximate-count", posting={"jql": jql}) or {}
        yield from by_token(tracker, "/rest/api/3/search/jql", params, about.get("count"))

    releases = [Release(one["name"], one.get("releaseDate"), bool(one.get("released"))) for one in versions]
    return Listing(releases, pages(), partial(_issue, custom))


def _issue(custom: dict[str, str], record: dict[str, Any]) -> Issue:
    fields = record["fields"]
    own = {name: fields.get(field) for name, field in _FIELDS.items()}
    return {"key": record["key"], **own, "custom": [(name, fields.get(field)) for field, name in custom.items()]}
