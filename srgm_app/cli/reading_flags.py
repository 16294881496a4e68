"""The flags that say how to read the files."""

import json
from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

from srgm_app.cli.flag_values import name_and_value
from srgm_core.messages import InputError
from srgm_core.reading.meanings.guesses import Answer, answered
from srgm_core.reading.options import AmbiguityError, Choice, ReadOptions, Sense
from srgm_core.reading.validation import checked_options, takes_list

_READING_FLAGS = (
    "sheet",
    "form",
    "date_column",
    "count_column",
    "day_first",
    "cumulative",
    "keep",
    "release",
    "start",
    "end",
)
_SWITCHES = {"day_first": ("--month-first", "--day-first"), "cumulative": ("--not-cumulative", "--cumulative")}


def read_options(flags: dict[str, Any], base: ReadOptions | None = None) -> ReadOptions:
    """`base` with whatever the flags change."""
    values = asdict(base or ReadOptions())
    for name in _READING_FLAGS:
        if (value := flags[name]) is not None:
            values[name] = value
    filters: dict[str, list[str]] = {}
    for column, value in map(name_and_value, flags["filters"]):
        filters.setdefault(column, []).append(value)
    values["filters"] |= filters
    options = checked_options(values | _set_options(flags["more"]))
    return replace(options, **answered(options, _answers(flags)))


def _answers(flags: dict[str, Any]) -> list[Answer]:
    """From --means and --confirm."""
    answers = []
    for sense, value in map(name_and_value, flags["means"]):
        checked_options({"meanings": {sense: value}})
        answers.append(Answer("meanings", value, Sense(sense)))
    confirmed = checked_options({"confirmed": flags["confirm"]}).confirmed
    return [*answers, *(Answer("confirmed", entry) for entry in confirmed)]


def _set_options(arguments: Iterable[str]) -> dict[str, object]:
    """From --set, whose values are JSON or plain text. A list's items may also come one at a time."""
    values: dict[str, Any] = {}
    for name, text in map(name_and_value, arguments):
        try:
            value = json.loads(text, parse_float=str, parse_int=str)  # so that the release 2.10 does not become 2.1
        except (ValueError, RecursionError):
            value = text
        if takes_list(name) and isinstance(value, str):
            earlier = values.get(name)
            value = [*earlier, value] if isinstance(earlier, list) else [value]
        values[name] = value
    return values


def answers(error: InputError) -> list[tuple[Choice, str]]:
    """The flags that give each answer to a question."""

    def flag(name: str, value: object) -> str:
        if name in _SWITCHES:
            return _SWITCHES[name][bool(value)]
        if name in _READING_FLAGS:
            return f'--{name.replace("_", "-")} "{value}"'
        return f"--set '{name}={value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}'"

    choices = error.choices if isinstance(error, AmbiguityError) else ()
    return [(choice, " ".join(flag(*option) for option in choice.options.items())) for choice in choices]
