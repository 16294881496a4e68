"""JSON and JSON Lines, as trackers' APIs and command-line tools write them."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from srgm_core.caching import cached_by_text
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import limits, vocabulary
from srgm_core.reading.fetched import MARK, fetched_from
from srgm_core.reading.formats.grid import from_records
from srgm_core.reading.options import Role
from srgm_core.reading.table import Part, Table

_LISTS = ("issues", "bugs", "items", "value", "values", "workItems", "nodes", "edges", "results", "records", "data")
_TOTALS = ("total", "total_count", "totalCount", "total_matches", "issueCount")
_NAMES = ("name", "value", "displayName", "title", "nodes", "edges", "node", "login", "$date", "$numberLong")
_ENVELOPES = ("node", "issue", "bug", "data", "_source")
_OTHER_THINGS = ("comment", "comments", "history", "changelog", "worklog", "reactions", "votes", "watches", "_links")
_NESTING = 2
_DEEPEST_WRAPPER = 5
_LONGEST_NAME = 200
_LONGEST_VALUE = 500
_PREAMBLE = re.compile(r"(?:\s*+(?:(?:```|~~~)\w*+|(?://|#)[^\n]*+|/\*.*?\*/))++\s*+", re.DOTALL)
_SPACE = re.compile(r"[\s,]*")


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*([{\[\]]|("[^"]*"|[-\d.]+)\s*[,\]]))', text[:1000]))


def refuse_if_wrapped(name: str, text: str) -> None:
    """JSON copied from a web page or a chat would otherwise be taken for a table with nonsense in it."""
    if (preamble := _PREAMBLE.match(text[:10_000])) and is_json(text[preamble.end() : preamble.end() + 1000]):
        raise InputError(
            msg(
                "{name} holds JSON from line {line}, after a code fence or a comment. Delete what comes before and "
                "after the JSON.",
                name=name,
                line=preamble[0].count("\n") + 1,
            )
        )


def read_json(name: str, text: str) -> Table:
    records: list[dict[str, str]] = []
    promised = 0
    continues = False
    fetched = None
    for document in _documents(name, text):
        if isinstance(document, dict) and MARK in document:
            fetched = fetched_from(name, document)
        for page, wrapper in _pages(document):
            promised = max([promised, *(wrapper[key] for key in _TOTALS if type(wrapper.get(key)) is int)])
            paging = wrapper.get("pageInfo")
            more = isinstance(paging, dict) and paging.get("hasNextPage")
            continues = bool(more or wrapper.get("nextPageToken") or wrapper.get("isLast") is False)
            limits.check_shape(len(records) + len(page), 1)
            records += map(_flat, page)
    return from_records(records, Part(name, 0, msg("JSON"), promised=promised, continues=continues, fetched=fetched))


def _documents(name: str, text: str) -> Iterator[Any]:
    """Each value in the text: one for JSON, one a line for JSON Lines, one a page for `gh api --paginate`."""
    decoder = json.JSONDecoder(strict=False)
    position = 0
    while (position := _SPACE.match(text, position).end()) < len(text):  # type: ignore[union-attr]
        try:
            document, position = decoder.raw_decode(text, position)
        except RecursionError:
            raise InputError(_too_deep()) from None
        except ValueError as error:
            line = getattr(error, "lineno", 1)
            raise InputError(
                msg(
                    "The JSON in {name} breaks off or is damaged at line {line}. Export it again.", name=name, line=line
                )
            ) from None
        yield document


def _pages(value: Any, depth: int = 0) -> Iterator[tuple[list[Any], dict[str, Any]]]:
    """Lists of records, each with the object that wraps it."""
    if depth > limits.JSON_DEPTH:
        raise InputError(_too_deep())
    if isinstance(value, list):
        if value and all(isinstance(item, list) or _list_in(item) for item in value):
            for page in value:
                yield from _pages(page, depth + 1)
        else:
            yield value, {}
    elif inner := _list_in(value):
        yield inner
    else:
        yield [value], {}


def _list_in(value: Any, depth: int = 0) -> tuple[list[Any], dict[str, Any]] | None:
    """The records inside a wrapper. An object with a creation date or a title of its own is a record, not a wrapper."""
    if not isinstance(value, dict) or depth > _DEEPEST_WRAPPER:
        return None
    for key in _LISTS:
        if isinstance(value.get(key), list) and not (depth == 0 and "id" in value):
            return value[key], value
    if inner := _list_in(value.get("result"), depth + 1):  # JSON-RPC, whose envelope has an id
        return inner
    if _is_record(value) or _enveloped(value):
        return None
    if len(value) > 1 and all(_is_record(item, ("found",)) for item in value.values()):  # keyed by id
        return list(value.values()), {}
    lists = [item for item in value.values() if isinstance(item, list) and item and isinstance(item[0], dict)]
    if lists:
        return max(lists, key=len), value
    return next(filter(None, (_list_in(item, depth + 1) for item in value.values())), None)


def _is_record(value: Any, signs: tuple[str, ...] = ("found", "id", "title", "date")) -> bool:
    if not isinstance(value, dict):
        return False
    fields = value["fields"] if isinstance(value.get("fields"), dict) else {}
    own = (key for key, item in chain(value.items(), fields.items()) if not isinstance(item, dict | list))
    return any(vocabulary.meaning(key) in signs for key in own)


def _flat(record: Any) -> dict[str, str]:
    if not isinstance(record, dict):
        return {"[A]": _text(record)}
    if isinstance(record.get("node"), dict):
        record = record["node"]
    inner = _enveloped(record)
    fields = dict(inner if inner and not _is_record(record, ("found",)) else record)
    if isinstance(fields.get("fields"), dict):  # Jira and Azure DevOps
        fields |= fields.pop("fields")
    for key in ("custom_fields", "customFields"):  # Redmine, Mantis and Backlog
        if isinstance(fields.get(key), list):
            for custom in fields.pop(key):
                if isinstance(custom, dict):
                    fields.setdefault(_text(custom.get("name") or custom.get("field")), custom.get("value"))
    if isinstance(fields.get("pull_request"), dict):
        fields["pull_request"] = True
    _add_category(fields)
    # ClickUp's status and priority are objects that repeat their own name.
    fields |= {key: item[key] for key, item in fields.items() if _is_group(item) and isinstance(item.get(key), str)}
    _add_nested(fields, fields)
    return {_text(key)[:_LONGEST_NAME]: _text(value) for key, value in fields.items()}


def _enveloped(record: dict[str, Any]) -> dict[str, Any] | None:
    """The record inside one that only wraps it, as in {"Bug": {...}}."""
    keys = list(record) if len(record) == 1 else _ENVELOPES
    return next((record[key] for key in keys if _is_record(record.get(key), ("found",))), None)


def _add_category(fields: dict[str, Any]) -> None:
    """Add a field for whether the tracker itself counts the status as closed."""
    status = fields.get("status") or fields.get("state")
    if not isinstance(status, dict):
        return
    if isinstance(category := status.get("statusCategory"), dict):  # Jira
        fields.setdefault("status category", category.get("key") or category.get("name"))
    elif "is_closed" in status:  # Redmine
        fields.setdefault("is closed", status["is_closed"])


def _add_nested(fields: dict[str, Any], within: dict[str, Any], depth: int = 0) -> None:
    """Lift the known fields out of groups such as "metadata". A person's or a project's are not the issue's own."""
    if depth >= _NESTING:
        return
    groups = [group for key, group in within.items() if _is_group(group) and not _is_about_another(key)]
    for group in groups:
        taken = {vocabulary.meaning(key) for key, value in fields.items() if not _is_group(value)}
        # A field is lifted if its meaning is known and still free. There may be several fields for the severity.
        unwanted = (taken - {Role.SEVERITY}) | {""}
        for key, value in group.items():
            if not _is_group(value) and vocabulary.meaning(key) not in unwanted:
                fields.setdefault(key, value)
        _add_nested(fields, group, depth + 1)


def _is_group(value: Any) -> bool:
    return isinstance(value, dict) and value.keys().isdisjoint(_NAMES)


@cached_by_text
def _is_about_another(key: str) -> bool:
    return vocabulary.names_something_else(key) or key.casefold() in _OTHER_THINGS


def _text(value: Any, depth: int = 0) -> str:
    """An object stands for its name, and a list for its members."""
    if isinstance(value, str):
        text = value[:_LONGEST_VALUE].strip()
        return text if text.isascii() else text.encode(errors="replace").decode()
    if depth > limits.JSON_DEPTH:
        raise InputError(_too_deep())
    if isinstance(value, dict):
        return next((_text(value[key], depth + 1) for key in _NAMES if key in value), "")
    if isinstance(value, list):
        return ", ".join(filter(None, (_text(item, depth + 1) for item in value)))
    return "" if value is None else json.dumps(value)


def _too_deep() -> Message:
    return msg(
        "The JSON is nested more than {limit} levels deep. Export a plain list of issues.", limit=limits.JSON_DEPTH
    )
