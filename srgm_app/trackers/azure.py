"""Azure DevOps Services, and Server from 2019 on. A search gives only ids, and the work items come in batches.

https://learn.microsoft.com/en-us/azure/devops/integrate/how-to/call-rest-api
https://learn.microsoft.com/en-us/azure/devops/integrate/concepts/rest-api-versioning
https://learn.microsoft.com/en-us/azure/devops/boards/queries/wiql-syntax
https://learn.microsoft.com/en-us/azure/devops/boards/work-items/workflow-and-state-categories
https://github.com/MicrosoftDocs/vsts-rest-api-specs (specification/wit/5.0)
https://github.com/microsoft/azure-devops-python-api (client.py, and work_item_tracking)
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from urllib.parse import quote

from srgm_app.trackers.connection import Connection
from srgm_app.trackers.fields import is_used
from srgm_app.trackers.log import Issue, Listing, Release, category, without_order
from srgm_app.trackers.paging import Page
from srgm_core.reading import limits
from srgm_core.reading.meanings.kinds import is_put_off, looks_rejected

_API_VERSION = ("api-version", "5.0")  # the newest that Server 2019 has
_IDS_AT_ONCE = 10_000  # a search that would give more than 20,000 is refused
_BATCH = 200  # the most work items in one request
_ITERATION_DEPTH = 20  # levels, which is more than any team nests them
_STOCK_PREFIXES = ("System.", "Microsoft.VSTS.")
_FIELDS = {
    "summary": "System.Title",
    "work item type": "System.WorkItemType",
    "status": "System.State",
    "severity": "Microsoft.VSTS.Common.Severity",
    "priority": "Microsoft.VSTS.Common.Priority",
    "area path": "System.AreaPath",
    "tags": "System.Tags",
    "created": "System.CreatedDate",
    "closed": "Microsoft.VSTS.Common.ClosedDate",
}
_ITERATION = "System.IterationPath"
_REASONS = ("Microsoft.VSTS.Common.ResolvedReason", "System.Reason")
# Resolved means fixed but not yet verified, and Azure's own boards treat it as in progress.
_IS_CLOSED = {"Proposed": False, "InProgress": False, "Resolved": False, "Completed": True, "Removed": True}
_STOCK_STATES = {"Resolved": "Resolved", "Closed": "Completed", "Done": "Completed", "Removed": "Removed"}
_NOT_YET_RESOLVED = ("Proposed", "InProgress")
_SELECT = re.compile(r"(?is)^\s*select\b.*?\bfrom\s+workitems\b\s*(where\b)?")

Categories = dict[tuple[str, str], str | None]
"""By work item type and state, since two types may sort the same state differently."""


def listing(tracker: Connection, project: str, query: str) -> Listing:
    tracker.headers["X-TFS-FedAuthRedirect"] = "Suppress"  # a 401 in place of a login page
    if tracker.credentials.token:
        tracker.headers["Authorization"] = f"Basic {tracker.credentials.basic}"
    path = f"/{quote(project, safe='')}/_apis/wit"
    categories = {
        (kind["name"], state["name"]): state.get("category")
        for kind in tracker.get(f"{path}/workitemtypes", [_API_VERSION]).body["value"]
        for state in kind.get("states") or ()
    }
    names = {one["referenceName"]: one["name"] for one in tracker.get(f"{path}/fields", [_API_VERSION]).body["value"]}
    custom = {field: name for field, name in names.items() if not field.startswith(_STOCK_PREFIXES) and is_used(name)}
    wanted = [field for field in (*_FIELDS.values(), _ITERATION, *_REASONS, *custom) if field in names]
    root = tracker.get(f"{path}/classificationnodes/iterations", [("$depth", str(_ITERATION_DEPTH)), _API_VERSION]).body
    pages = _pages(tracker, path, without_order(_SELECT.sub("", query)), wanted)
    return Listing(list(_releases(root)), pages, partial(_issue, categories, custom))


def _releases(node: dict[str, Any], above: str = "") -> Iterator[Release]:
    """The iterations under this one, named by their paths. Azure does not record whether one has shipped."""
    for child in node.get("children") or ():
        name = above + child["name"]
        yield Release(name, (child.get("attributes") or {}).get("finishDate"), released=False)
        yield from _releases(child, f"{name}\\")


def _pages(tracker: Connection, path: str, condition: str, fields: list[str]) -> Iterator[Page]:
    ids = _ids(tracker, path, condition)
    if not ids:
        yield Page([], 0)
    for start in range(0, len(ids), _BATCH):
        # With "Omit", a work item that was deleted meanwhile does not fail its batch.
        asked = {"ids": ids[start : start + _BATCH], "fields": fields, "errorPolicy": "Omit"}
        items = tracker.get(f"{path}/workitemsbatch", [_API_VERSION], posting=asked).body["value"]
        yield Page([item for item in items if item], len(ids))


def _ids(tracker: Connection, path: str, condition: str) -> list[int]:
    """WIQL has no offset, so each search asks for the ids above the last one found."""
    narrowed = f" AND ({condition})" if condition else ""
    ids: list[int] = []
    while True:
        last = ids[-1] if ids else 0
        wiql = (
            f"SELECT [System.Id] FROM WorkItems WHERE [System.TeamProject] = @project AND [System.Id] > {last}"
            f"{narrowed} ORDER BY [System.Id] ASC"
        )
        reply = tracker.get(f"{path}/wiql", [("$top", str(_IDS_AT_ONCE)), _API_VERSION], posting={"query": wiql})
        found = sorted(int(item["id"]) for item in reply.body["workItems"])
        if not found:
            return ids
        if found[0] <= last:
            raise ValueError("the search gives the same ids again")
        ids += found
        limits.check_shape(len(ids), 1)


def _issue(categories: Categories, custom: dict[str, str], record: dict[str, Any]) -> Issue:
    fields = record["fields"]
    own = {name: fields.get(field) for name, field in _FIELDS.items()}
    state_category = categories.get((own["work item type"], own["status"])) or _stock_category(own["status"])
    closed = _IS_CLOSED.get(state_category)
    # A work item is in its iteration and in all above it, as in Azure's own UNDER. The project itself is no release.
    levels = fields.get(_ITERATION, "").split("\\")[1:]
    paths = ["\\".join(levels[:depth]) for depth in range(1, len(levels) + 1)]
    return {
        "key": record["id"],
        **own,
        "status category": None if closed is None else category(closed=closed),
        "resolution": None if state_category in _NOT_YET_RESOLVED else _resolution(fields),
        "release": paths[:1],
        "iteration path": paths[1:],
        "custom": [(name, fields.get(field)) for field, name in custom.items()],
    }


def _stock_category(state: str | None) -> str:
    """For a server that gives no categories. A state of the team's own is then taken to be in progress."""
    return _STOCK_STATES.get(state or "", "InProgress")


def _resolution(fields: dict[str, Any]) -> str | None:
    """Closing a duplicate changes its Reason to Verified, and some processes have no Resolved Reason."""
    reasons = [fields[field] for field in _REASONS if fields.get(field)]
    return max(reasons, key=lambda reason: (looks_rejected(reason), is_put_off(reason)), default=None)
