"""Redmine. Unless told otherwise, it lists only the open issues. Some custom fields hold ids in place of names.

https://www.redmine.org/projects/redmine/wiki/Rest_api
https://www.redmine.org/projects/redmine/wiki/Rest_Issues
https://www.redmine.org/projects/redmine/wiki/Rest_Versions
https://www.redmine.org/projects/redmine/wiki/Rest_IssueStatuses
https://www.redmine.org/projects/redmine/wiki/Rest_CustomFields
"""

from collections import defaultdict
from functools import cached_property
from typing import Any
from urllib.parse import quote

from srgm_app.trackers.connection import Connection
from srgm_app.trackers.fields import CustomField, unnamed
from srgm_app.trackers.log import Issue, Listing, Log, Release, category, query_params
from srgm_app.trackers.paging import SIZE, by_offset, overridden
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.options import Role

Record = dict[str, Any]

_FORMATS_WITH_IDS = ("enumeration", "version", "user")  # the first is called "Key/value list" on Redmine's pages
_ROLES_WITH_NAMES = (Role.SEVERITY, Role.VERSION, Role.COMPONENT, Role.RESOLUTION)
_MOST_LOOKED_UP = 50  # versions, at one request each


def listing(tracker: Connection, project: str, query: str) -> Listing:
    if token := tracker.credentials.token:
        tracker.headers["X-Redmine-API-Key"] = token
        tracker.refuse_if_unauthorised("/users/current.json")  # a wrong key gets the public issues without a word
    fixed = {"project_id": project, "sort": "id", "limit": SIZE}
    params = [*overridden([("status_id", "*")], query_params(query, [*fixed, "offset", "page"])), *fixed.items()]
    versions = tracker.get(f"/projects/{quote(project, safe='')}/versions.json").body["versions"]
    fetch = _Fetch(tracker, project, versions, by_saved_query=bool(dict(params).get("query_id")))
    pages = by_offset(tracker, "/issues.json", params, "offset", "total_count")
    return Listing([_release(one) for one in versions], pages, fetch.issue, fetch.finish)


def _release(version: Record) -> Release:
    return Release(version["name"], version.get("due_date"), version.get("status") == "closed")


class _Fetch:
    """What the issues leave unsaid is asked for only once some issue needs it."""

    def __init__(self, tracker: Connection, project: str, versions: list[Record], *, by_saved_query: bool) -> None:
        self._tracker = tracker
        self._project = project
        self._by_saved_query = by_saved_query
        self._versions = list(versions)
        self._project_ids: set[int] = set()
        self._field_ids: dict[str, int | None] = {}

    def issue(self, record: Record) -> Issue:
        status = record.get("status") or {}
        closed = status["is_closed"] if "is_closed" in status else self._closed_by_status.get(status.get("id"))
        custom = record.get("custom_fields", ())
        self._field_ids |= {field["name"]: field.get("id") for field in custom}
        if project := record.get("project"):
            self._project_ids.add(int(project["id"]))
        return {
            "key": record["id"],
            "summary": record.get("subject"),
            "tracker": record.get("tracker"),
            "status": status,
            "status category": None if closed is None else category(closed=closed),
            "priority": record.get("priority"),
            "category": [record.get("category")],
            "target version": [record.get("fixed_version")],
            "created": record["created_on"],
            "closed": record.get("closed_on"),
            "custom": [(field["name"], field.get("value")) for field in custom],
        }

    def finish(self, log: Log) -> None:
        if self._by_saved_query and log.issues:
            self._check_saved_query(log)
        self._add_versions_of_subprojects(log)
        for name, fields in _numeric_fields(log).items():
            if note := self._put_names_for_ids(name, fields):
                log.notes.append(note)

    @cached_property
    def _closed_by_status(self) -> dict[int | None, bool]:
        """For an older Redmine, whose issues do not say whether their status is closed."""
        listed = self._tracker.if_permitted("/issue_statuses.json") or {}
        return {one["id"]: bool(one.get("is_closed")) for one in listed.get("issue_statuses", ())}

    def _check_saved_query(self, log: Log) -> None:
        """Its filters replace ours, and the API neither shows nor changes them. A new query lists only open issues."""
        if not any(entry.own["status category"] == category(closed=True) for entry in log.issues.values()):
            closed = [("project_id", self._project), ("status_id", "closed"), ("limit", "1")]
            if self._tracker.get("/issues.json", closed).body["total_count"]:
                raise InputError(
                    msg(
                        "The saved query gives only open issues, but the closed ones are needed too. Remove its status "
                        "filter in Redmine, or give --query its other filters in place of query_id, as in tracker_id=1."
                    )
                )
        log.notes.append(
            msg("With query_id, the saved query alone decides which issues come. Check that it leaves out no status.")
        )

    def _add_versions_of_subprojects(self, log: Log) -> None:
        """Their issues come with the parent's, but their versions do not. Of one name, the parent's date counts."""
        dated = {release.name for release in log.releases if release.date}
        namesakes = defaultdict(list)
        for project_id in sorted(self._project_ids):
            listed = self._tracker.if_permitted(f"/projects/{project_id}/versions.json") or {}
            for version in listed.get("versions", ()):
                self._versions.append(version)
                if version["name"] not in dated:
                    namesakes[version["name"]].append(_release(version))
        log.releases = [release for release in log.releases if release.name not in namesakes]
        for name, releases in namesakes.items():  # a release has shipped when its last part has
            last = max((one.date for one in releases if one.date), default=None)
            log.releases.append(Release(name, last, all(one.released for one in releases)))

    @cached_property
    def _definitions(self) -> dict[int | None, Record]:
        """Of the custom fields, by their ids. Only an administrator may list them."""
        listed = self._tracker.if_permitted("/custom_fields.json") or {}
        return {one["id"]: one for one in listed.get("custom_fields", ())}

    def _put_names_for_ids(self, name: str, fields: list[CustomField]) -> Message | None:
        """For a field that holds only numbers. It gives a note unless their meaning is certain."""
        numbers = {value for field in fields for value in field.values}
        role = vocabulary.meaning(name)
        versions = {str(one.get("id")): one["name"] for one in self._versions}
        names: dict[str, str] = {}
        note = None
        if definition := self._definitions.get(self._field_ids[name]):
            if definition["field_format"] not in _FORMATS_WITH_IDS:
                return None
            names = {str(one["value"]): one["label"] for one in definition.get("possible_values", ()) if "label" in one}
            if definition["field_format"] == "version":
                names |= versions | self._other_versions(numbers - versions.keys())
        elif role == Role.VERSION and numbers <= set(versions.values()):  # the versions are named by numbers
            return None
        elif role == Role.VERSION and numbers <= versions.keys():
            names = versions
            note = msg("The numbers in “{name}” are taken for the ids of versions.", name=name)
        unknown = numbers - names.keys()
        if unknown == numbers and role != Role.SEVERITY:
            for field in fields:
                field.values = []
            return msg(
                "“{name}” is left out, because Redmine gives only numbers for it. An administrator's key gets their "
                "names.",
                name=name,
            )
        for field in fields:
            field.values = [names.get(value) or unnamed(value) for value in field.values]
        return _unnamed_note(name, unknown, role) if unknown else note

    def _other_versions(self, ids: set[str]) -> dict[str, str]:
        """The names of versions that are no longer shared with the project, by their ids."""
        replies = {one: self._tracker.if_permitted(f"/versions/{one}.json") for one in sorted(ids)[:_MOST_LOOKED_UP]}
        return {one: reply["version"]["name"] for one, reply in replies.items() if reply}


def _numeric_fields(log: Log) -> dict[str, list[CustomField]]:
    """By name, the custom fields that should hold names, and in every issue hold only numbers."""
    filled = defaultdict(list)
    for entry in log.issues.values():
        for field in entry.custom:
            if field.values:
                filled[field.name].append(field)
    return {
        name: fields
        for name, fields in filled.items()
        if vocabulary.meaning(name) in _ROLES_WITH_NAMES
        and all(value.isdecimal() for field in fields for value in field.values)
    }


def _unnamed_note(name: str, ids: set[str], role: str) -> Message:
    example = unnamed(min(ids, key=int))
    note = msg(
        "Redmine gives only numbers for choices of “{name}”, so they are saved as “{example}” and the like. It names "
        "them only to an administrator's key, and only while they are active.",
        name=name,
        example=example,
    )
    if role != Role.SEVERITY:
        return note
    return msg(
        '{note} Say which of them are severe, as in --means "severe=id N".',
        note=note,
    )
