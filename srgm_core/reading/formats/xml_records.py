"""Trackers' XML, with an element for each issue: Jira's RSS, and Bugzilla's, Redmine's, Mantis's and YouTrack's."""

import re
from contextlib import suppress
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from srgm_core.messages import InputError, msg
from srgm_core.reading import limits
from srgm_core.reading.formats.grid import from_records
from srgm_core.reading.table import Part, Table

RECORDS = {"rss": ("item", 3), "bugzilla": ("bug", 2), "issues": ("issue", 2), "mantis": ("issue", 2)}
"""For each root, the issues' element and its depth."""
_LISTS = ("labels", "tags", "customfieldvalues", "value")
# Trackers and test runners write these, as they are or by their numbers, though XML forbids them.
_CONTROLS = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|&#(?i:x0*(1?[0-8bcef]|1[9ad]|fff[ef])|0*27);"
)
_DEEPEST = 50
_TAGS_A_ROW = 2
_LONGEST = 500
_LONGEST_NAME = 200


class _RootError(Exception):
    """Stops the parser at the first element."""


def root_of(name: str, text: str) -> str:
    """The first element's tag, or "" if the text is no XML. Refuses any XML that declares entities."""

    def stop_at_root(tag: str, _attributes: object) -> None:
        raise _RootError(tag)

    parser = _parser(name)
    parser.StartElementHandler = stop_at_root
    try:
        with suppress(expat.ExpatError):
            parser.Parse(_CONTROLS.sub("", text).lstrip(), True)
    except _RootError as root:
        return str(root.args[0])
    return ""


def read_xml(name: str, text: str) -> Table:
    issues = _Issues(name)
    _parse(name, text, issues)
    return from_records(issues.records, Part(name, 0, msg("XML"), promised=issues.promised))


def tree_of(name: str, text: str) -> Element:
    limits.check_shape(text.count("<") // _TAGS_A_ROW, 1)
    _parse(name, text, builder := TreeBuilder())
    return builder.close()


def _parse(name: str, text: str, target: "_Issues | TreeBuilder") -> None:
    parser = _parser(name)
    parser.StartElementHandler = target.start
    parser.EndElementHandler = target.end
    parser.CharacterDataHandler = target.data
    try:
        parser.Parse(_CONTROLS.sub("", text).lstrip(), True)
    except expat.ExpatError as error:
        problem = msg(
            "The XML in {name} breaks off or is damaged at line {line}. Export it again.", name=name, line=error.lineno
        )
        raise InputError(problem) from None


def _parser(name: str) -> expat.XMLParserType:
    def refuse(*_declared: object) -> None:
        raise InputError(limits.entities_refused(name))

    def attribute(_element: str, _name: str, _kind: str, default: str | None, _required: int) -> None:
        if default:
            refuse()

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.AttlistDeclHandler = attribute
    parser.buffer_text = True
    return parser


class _Issues:
    def __init__(self, name: str) -> None:
        self.records: list[dict[str, str]] = []
        self.promised: int | None = None
        self._name = name
        self._custom = ""
        self._open: list[tuple[str, str, list[str]]] = []  # each element's tag, its attribute "name" and its text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append((tag, attributes.get("name", ""), []))
        if len(self._open) > _DEEPEST:
            raise InputError(
                msg("{name} is nested too deeply to be a list of issues. Export it as CSV.", name=self._name)
            )
        if (tag, len(self._open)) == RECORDS[self._open[0][0]]:
            self.records.append({})
            limits.check_shape(len(self.records), 1)
        elif not self.records:
            total = attributes.get("total", attributes.get("total_count", ""))
            if re.fullmatch("[0-9]{1,9}", total):
                self.promised = int(total)

    def data(self, data: str) -> None:
        self._open[-1][2].append(data)

    def end(self, _tag: str) -> None:
        record, depth = RECORDS[self._open[0][0]]
        tag, named, pieces = self._open.pop()
        if len(self._open) < depth or self._open[depth - 1][0] != record:
            return
        value = "".join(pieces).strip()[:_LONGEST]
        parent_tag, _, parent_text = self._open[-1]
        if parent_tag in _LISTS or (tag == "value" and parent_tag in ("custom_field", "field")):
            parent_text.append(f"{value}, ")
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
        record = self.records[-1]
        value = re.sub(r",\s+", ", ", value).strip(", ")
        name = field[:_LONGEST_NAME]
        earlier = record.get(name)
        record[name] = f"{earlier}, {value}"[:_LONGEST] if earlier else value
