"""An issue's fields as text, and what becomes of fields that share a name."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from srgm_core.reading import vocabulary
from srgm_core.reading.meanings.kinds import looks_rejected
from srgm_core.reading.meanings.severity import Level, known_level
from srgm_core.reading.options import Role

_CUSTOM = (Role.FOUND, Role.SEVERITY, Role.VERSION, Role.COMPONENT, Role.RESOLUTION, Role.HARD)
_UNKNOWN_LEVEL = Level.MILD + 0.5  # an unknown word may be severe, so a mild one must not displace it


@dataclass
class CustomField:
    name: str
    values: list[str]
    """Empty if it is not filled in."""


@dataclass
class Entry:
    """One issue. A tracker's own fields have one name each, but custom fields may share theirs."""

    own: dict[str, str]
    custom: list[CustomField]

    def row(self) -> dict[str, str]:
        """One cell for each name."""
        row = dict(self.own)
        for name, fields in self._by_name().items():
            if vocabulary.meaning(name) == Role.SEVERITY:
                row |= self._severities(name, fields)
            else:
                values = [value for field in fields for value in field.values]
                row[f"{name} (custom)" if name in self.own else name] = _merged(name, values)
        return row

    def _by_name(self) -> dict[str, list[CustomField]]:
        """Under the first spelling of each name."""
        alike = defaultdict(list)
        for field in self.custom:
            alike[field.name.casefold()].append(field)
        return {fields[0].name: fields for fields in alike.values()}

    def _severities(self, name: str, fields: list[CustomField]) -> dict[str, str]:
        """The most severe value stands under the shared name.

        Each field also keeps a column of its own, because High may be the top of one scale and not of the other.
        The reader then asks before it calls a release ready.
        """
        ratings = [_most_severe(field.values) for field in fields]
        if name.casefold() in self.own:
            name = name.casefold()
            ratings.insert(0, self.own[name])
        cells = {name: _most_severe(ratings)}
        if len(ratings) > 1:
            cells |= {f"{name} ({number})": rating for number, rating in enumerate(ratings, 1) if rating}
        return cells


def _most_severe(values: list[str]) -> str:
    def level(value: str) -> float:
        known = known_level(value)
        return _UNKNOWN_LEVEL if known is None else known

    return max(filter(None, values), key=level, default="")


def _merged(name: str, values: list[str]) -> str:
    """The earliest date, a resolution that keeps the defect, and every version or component."""
    role = vocabulary.meaning(name)
    if role == Role.FOUND:
        return min(values, default="")
    if role == Role.RESOLUTION:
        return min(values, key=looks_rejected, default="")
    return ", ".join(dict.fromkeys(values))


@lru_cache(maxsize=4096)
def is_used(custom_field: str) -> bool:
    return vocabulary.is_known(custom_field) and vocabulary.meaning(custom_field) in _CUSTOM


def values_of(value: Any) -> list[str]:
    """The members of a list, or else the one value. Empty ones are left out."""
    texts = [text_of([member]) for member in value] if isinstance(value, list) else [text_of(value)]
    return [text for text in texts if text.strip()]


def text_of(value: Any) -> str:
    if isinstance(value, dict):
        return text_of(next((value[key] for key in ("name", "title", "value") if key in value), None))
    if isinstance(value, list):  # the reader splits a list at these marks
        return ", ".join(re.sub(r"\s*[,;\n]\s*", " ", text) for text in map(text_of, value) if text)
    return "" if value is None else str(value)


def unnamed(choice_id: object) -> str:
    """For a choice of which only the id is known. A bare 1 would be taken for the top of a scale."""
    return f"id {choice_id}"
