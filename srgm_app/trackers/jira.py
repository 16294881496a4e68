"""Jira Cloud, which pages by tokens, and Data Center, which pages by offsets.

https://developer.atlassian.com/cloud/jira/platform/rest/v3/api-group-issue-search/
https://docs.atlassian.com/software/jira/docs/api/REST/latest/#api/2/search
https://jira.atlassian.com/browse/CLOUD-12617 (the address for tokens with scopes)
"""

import json
import re
from collections.abc import Iterator
from functools import partial
from http import HTTPStatus
from typing import Any
from urllib.parse import quote

from srgm_app.trackers import causes
from srgm_app.trackers.connection import Connection, Refusal
from srgm_app.trackers.fields import is_used
from srgm_app.trackers.log import Issue, Listing, Release, without_order
from srgm_app.trackers.paging import SIZE, Page, by_offset, by_token
from srgm_core.messages import InputError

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
_GATEWAY_PATH = re.compile(r"/ex/jira/[^/]+$")  # of api.atlassian.com, where tokens with scopes are used
_CLOUD_HOSTS = (".atlassian.net", ".jira.com")
_BEARER_ON_CLOUD = "Connect Session Auth Token"  # in Cloud's refusal of a token that comes without a user
_SCOPE_MISSING = "scope does not match"  # in the gateway's refusal of a token that it knows


def listing(tracker: Connection, project: str, query: str) -> Listing:
    login = tracker.credentials
    if login.token:
        tracker.headers["Authorization"] = f"Basic {login.basic}" if login.user else f"Bearer {login.token}"
    cloud = _is_cloud(tracker)
    api = "/rest/api/3" if cloud else "/rest/api/2"
    if login.token:
        _check_login(tracker, api, cloud=cloud)
    versions = tracker.get(f"{api}/project/{quote(project, safe='')}/versions").body
    custom = _custom_fields(tracker, api)
    wanted = without_order(query)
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


def _is_cloud(tracker: Connection) -> bool:
    if _GATEWAY_PATH.search(tracker.base) or tracker.host.endswith(_CLOUD_HOSTS):
        return True
    return bool((tracker.optional("/rest/api/2/serverInfo") or {}).get("deploymentType") == "Cloud")


def _check_login(tracker: Connection, api: str, *, cloud: bool) -> None:
    """Jira takes a token that it does not know for no one, and would give only the public issues."""
    try:
        tracker.get(f"{api}/myself")
    except Refusal as refusal:
        if refusal.is_passing:
            raise
        if _SCOPE_MISSING in refusal.said:  # the token is known, and may still be allowed to read issues
            return
        denied = refusal.status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN)
        if denied and not tracker.credentials.user and (cloud or _BEARER_ON_CLOUD in refusal.said):
            raise InputError(causes.user_missing(tracker.host)) from None
        if refusal.status != HTTPStatus.UNAUTHORIZED:  # a proxy may let only some paths through
            return
        if cloud and not _GATEWAY_PATH.search(tracker.base):
            raise InputError(causes.perhaps_scoped(refusal.message)) from None
        raise


def _custom_fields(tracker: Connection, api: str) -> dict[str, str]:
    """The names of those that the reader uses, by their ids. Without them, a severity would be lost unnoticed."""
    try:
        fields = tracker.get(f"{api}/field").body
    except Refusal as refusal:
        raise InputError(causes.fields_missing(tracker.host, refusal.status, refusal.message)) from None
    if not isinstance(fields, list):
        raise InputError(causes.unexpected(tracker.host))
    return {field["id"]: field["name"] for field in fields if field.get("custom") and is_used(field["name"])}


def _issue(custom: dict[str, str], record: dict[str, Any]) -> Issue:
    fields = record["fields"]
    own = {name: fields.get(field) for name, field in _FIELDS.items()}
    category = (fields.get("status") or {}).get("statusCategory") or {}
    own["status category"] = category.get("key") or category.get("name")  # the key is the same in every language
    return {"key": record["key"], **own, "custom": [(name, fields.get(field)) for field, name in custom.items()]}
