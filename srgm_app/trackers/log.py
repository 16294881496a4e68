"""What a tracker supplies, and the file that is made of it. docs/reference/fetch.md has the format."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any
from urllib.parse import parse_qsl

from srgm_app.trackers.connection import Connection, Credentials, Params
from srgm_app.trackers.fields import CustomField, Entry, is_used, text_of, values_of
from srgm_app.trackers.paging import Page
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import limits
from srgm_core.reading.fetched import FORMAT, MARK

Issue = dict[str, Any]
"""Under names that the reader knows. A value is text, an object with a name, or a list of those."""

_LONGEST_CHOICE = 40  # a longer value of a custom field is free text
_IDLE_PAGES = 20  # so many pages in a row without a new record mean that paging does not work
_ORDER = re.compile(r"""(?is)((?:"(?:\\.|[^"\\])*+"|'(?:\\.|[^'\\])*+'|.)*?)(?:\border\s+by\b.*)?""")
_DATE_LENGTH = len("2000-01-31")


@dataclass(frozen=True)
class Release:
    name: str
    date: str | None
    """Or a time on it."""
    released: bool


@dataclass(frozen=True)
class Listing:
    releases: list[Release]
    pages: Iterator[Page]
    issue: Callable[[dict[str, Any]], Issue | None]
    """None for a record that is no issue."""
    finish: Callable[["Log"], None] | None = None
    """For what can be settled only once all issues have come."""


@dataclass
class Log:
    releases: list[Release]
    issues: dict[str, Entry]
    stated: int | None = None
    notes: list[Message] = field(default_factory=list)

    def content(self, about: dict[str, str], at: datetime) -> str:
        releases = [
            asdict(one) | {"name": text_of([one.name]), "date": one.date and one.date[:_DATE_LENGTH]}
            for one in self.releases
        ]
        head = {
            MARK: FORMAT,
            **about,
            "fetched_at": at.isoformat("T", "seconds"),
            "total": self.stated,
            "releases": releases,
        }
        issues = ",\n".join(json.dumps(issue.row(), ensure_ascii=False) for issue in self.issues.values())
        return f'{json.dumps(head, ensure_ascii=False)[:-1]}, "issues": [\n{issues}\n]}}\n'


def gather(tracker: Connection, listing: Listing, log: Log, *, titles: bool) -> Iterator[int]:
    """Fill the log, and yield how many issues each page added."""
    seen: set[object] = set()
    idle = 0
    for page in listing.pages:
        issues_before = len(log.issues)
        seen_before = len(seen)
        for record in page.records:
            seen.add(record.get("id") or record.get("key") or record.get("number"))
            if issue := listing.issue(record):
                log.issues[str(issue["key"])] = _entry(issue, tracker.credentials, titles=titles)
        limits.check_shape(len(seen), 1)
        idle = 0 if len(seen) > seen_before else idle + 1
        if idle > _IDLE_PAGES:
            raise InputError(msg("The tracker gives the same issues again and again. Check --query, and any proxy."))
        log.stated = page.total
        yield len(log.issues) - issues_before
    if listing.finish:
        listing.finish(log)


def _entry(issue: Issue, login: Credentials, *, titles: bool) -> Entry:
    left_out = ("custom",) if titles else ("custom", "summary")
    own = {name: login.safe_to_save(text_of(value)) for name, value in issue.items() if name not in left_out}
    custom = [
        CustomField(name, [login.safe_to_save(text) for text in values_of(value)])
        for name, value in issue.get("custom", ())
        if is_used(name) and (titles or isinstance(value, list) or len(text_of(value)) <= _LONGEST_CHOICE)
    ]
    return Entry(own, custom)


def category(*, closed: bool) -> str:
    """The tracker's own word on a status, in Jira's terms, for the column "status category"."""
    return "done" if closed else "in progress"


def without_order(query: str) -> str:
    """A query in JQL or WIQL without its ORDER BY, since paging depends on the order."""
    return _ORDER.fullmatch(query)[1].strip()  # type: ignore[index]


def query_params(query: str, fixed: Iterable[str]) -> Params:
    """A query as the tracker's own parameters, without those that paging depends on."""
    if query and not all("=" in part for part in query.strip("?&").split("&")):
        raise InputError(msg("For this tracker, --query takes its API's parameters, as in name=value&name=value."))
    return [pair for pair in parse_qsl(query.lstrip("?"), keep_blank_values=True) if pair[0] not in fixed]
