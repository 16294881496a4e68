"""Trackers' XML, with an element for each issue: Jira's RSS, and Bugzilla's, Redmine's, Mantis's and YouTrack's."""

import re
from contextlib import suppress
from xml.parsers import expat

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits
from srgm_core.reading.formats.grid import from_records
from srgm_core.reading.table import Part, Table

_RECORDS = {"rss": ("item", 3), "bugzilla": ("bug", 2), "issues": ("issue", 2), "mantis": ("issue", 2)}
"""For each root, the issues' element and its depth."""
_LISTS = ("labels", "tags", "customfieldvalues", "value")
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # which trackers write, and XML forbids
_DEEPEST, _LONGEST = 50, 500


class _RootError(Exception):
    """Stops the parser at the first element."""


def holds_records(name: str, text: str) -> bool:
    """Refuses any XML that declares entities, whatever it holds."""

    def found(tag: str, _attributes: object) -> None:
        raise _RootError(tag)

    parser = _parser(name)
    parser.StartElementHandler = found
    try:
        with suppress(expat.ExpatError):
            parser.Parse(_CONTROLS.sub("", text).lstrip(), True)
    except _RootError as root:
        return root.args[0] in _RECORDS
    return False


def read_xml(name: str, text: str) -> Table:
    parser, issues = _parser(name), _Issues(name)
    parser.StartElementHandler, parser.EndElementHandler = issues.start, issues.end
    parser.CharacterDataHandler = issues.text
    try:
        parser.Parse(_CONTROLS.sub("", text).lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(
            msg(
                "The XML in {name} breaks off or is damaged at line {line}. Export it again.",
                name=name,
                line=error.lineno,
            )
        ) from None
    return from_records(issues.records, Part(name, 0, msg("XML"), promised=issues.promised))


def _parser(name: str) -> expat.XMLParserType:
    def refuse(*_declared: object) -> None:
        raise InputError(limits.entities_refused(name))

    def attribute(_element: str, _name: str, _kind: str, default: str | None, _required: int) -> None:
        if default:
            refuse()

    parser = expat.ParserCreate()
    parser.EntityDeclHandler, parser.AttlistDeclHandler, parser.buffer_text = refuse, attribute, True
    return parser


class _Issues:
    def __init__(self, name: str) -> None:
        self.records: list[dict[str, str]] = []
        self.promised: int | None = None
        self._name, self._custom = name, ""
        self._open: list[tuple[str, str, list[str]]] = []  # each element's tag, its attribute "name" and its text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append((tag, attributes.get("name", ""), []))
        if len(self._open) > _DEEPEST:
            raise InputError(
                msg("{name} is nested too deeply to be a list of issues. Export it as CSV.", name=self._name)
            )
        if (tag, len(self._open)) == _RECORDS[self._open[0][0]]:
            self.records.append({})
            limits.check_shape(len(self.records), 1)
        elif not self.records and re.fullmatch(
            "[0-9]{1,9}", attributes.get("total", attributes.get("total_count", ""))
        ):
            self.promised = int(attributes.get("total") or attributes["total_count"])

    def text(self, data: str) -> None:
        self._open[-1][2].append(data)

    def end(self, _tag: str) -> None:
        record, depth = _RECORDS[self._open[0][0]]
        tag, named, pieces = self._open.pop()
        if len(self._open) < depth or self._open[depth - 1][0] != record:
            return
        value, parent = "".join(pieces).strip()[:_LONGEST], self._open[-1]
        if parent[0] in _LISTS or (tag == "value" and parent[0] in ("custom_field", "field")):
            parent[2].append(f"{value}, ")
        elif tag == "customfieldname":
            self._custom = value
        elif tag == "customfieldvalues":
            self._add(f"Custom field ({self._custom})", value)
        elif tag == "custom_field":
            self._add(f"Custom field ({named})", value)
        elif tag == "field" and named and len(self._open) == depth:  # YouTrack
            self._add(named, value)
        elif len(self._open) == depth:
            self._add(tag, value or named)

    def _add(self, field: str, value: str) -> None:
        record, value = self.records[-1], re.sub(r",\s+", ", ", value).strip(", ")
        earlier = record.get(field[:200])
        record[field[:200]] = f"{earlier}, {value}"[:_LONGEST] if earlier else value
