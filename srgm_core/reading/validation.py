"""The one check of reading options, whether they come from `read`, from `--set` or from a saved project."""

import math
from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from functools import cache
from numbers import Real
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from srgm_core.clock import as_date
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.meanings.guesses import Topic
from srgm_core.reading.options import ReadOptions, Role, Sense

_YES = ("true", "yes", "on", "1", "t", "y")
_NO = ("false", "no", "off", "0", "f", "n")
_LONGEST_RANGE = 3660  # days


class _WrongKindError(Exception):
    def __init__(self, expected: Message) -> None:
        self.expected = expected


def checked_options(values: Mapping[str, object]) -> ReadOptions:
    """Options from values as people give them: a date or a number as text, and one item in place of a list.

    None is an option's default. Raises `InputError`.
    """
    kinds = _kinds()
    converted: dict[str, Any] = {}
    for name, value in values.items():
        if name not in kinds:
            raise InputError(msg("There is no option “{name}”. Choose from {known}.", name=name, known=list(kinds)))
        if value is None:
            continue
        try:
            converted[name] = _as_kind(value, kinds[name])
        except _WrongKindError as error:
            problem = msg("The option {name} cannot be “{value}”.", name=name, value=str(value)[:80])
            raise InputError(msg("{first} {second}", first=problem, second=error.expected)) from None
    options = ReadOptions(**converted)
    if options.year is not None and not 1900 < options.year < 3000:
        raise InputError(msg("The option year takes a year of four digits, such as 2026."))
    for role in options.columns:
        if role not in tuple(Role):
            known = [str(member) for member in Role]
            raise InputError(msg("There is no column role “{name}”. Choose from {known}.", name=role, known=known))
    _check_answers(options)
    return options


def _check_answers(options: ReadOptions) -> None:
    for sense in options.meanings:
        if sense not in tuple(Sense):
            known = [str(member) for member in Sense]
            raise InputError(msg("A value cannot mean “{name}”. Choose from {known}.", name=sense, known=known))
    for entry in options.confirmed:
        if entry.partition(":")[0] not in tuple(Topic):
            known = [str(member) for member in Topic]
            raise InputError(
                msg("There is no guess “{name}” to confirm. Choose from {known}.", name=entry, known=known)
            )


def takes_list(name: str) -> bool:
    return any(get_origin(kind) is tuple for kind in _alternatives(_kinds().get(name)))


@cache
def _kinds() -> dict[str, Any]:
    return get_type_hints(ReadOptions)


def _alternatives(kind: Any) -> list[Any]:
    if get_origin(kind) in (Union, UnionType):
        return [member for member in get_args(kind) if member is not NoneType]
    return [kind]


def _as_kind(value: object, annotation: Any) -> object:
    kinds = _alternatives(annotation)
    if kinds == [date, float]:
        return _number(value) if _is_number(value) else _date(value)
    (kind,) = kinds
    if get_origin(kind) is Literal:
        return _choice(value, get_args(kind))
    if get_origin(kind) is tuple:
        items = value if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]
        if get_args(kind)[0] is date:
            return tuple(day for item in items for day in _days(item))
        return tuple(_as_kind(item, get_args(kind)[0]) for item in items)
    if get_origin(kind) is Mapping:
        if not isinstance(value, Mapping):
            raise _WrongKindError(msg("Give names with their values, such as {example}.", example='{"name": "value"}'))
        return {_text(name): _as_kind(item, get_args(kind)[1]) for name, item in value.items() if item is not None}
    return {str: _text, bool: _switch, int: _whole, float: _number, date: _date}[kind](value)


def _choice(value: object, choices: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise _WrongKindError(msg("Choose from {known}.", known=choices))
    return value


def _text(value: object) -> str:
    """A cell or a header may well be a number or a date."""
    if isinstance(value, Iterable) and not isinstance(value, str):
        raise _WrongKindError(msg("Give one name or value."))
    return str(value)


def _switch(value: object) -> bool:
    word = str(value).lower()
    if word not in _YES + _NO:
        raise _WrongKindError(msg("Choose from {known}.", known=["true", "false"]))
    return word in _YES


def _is_number(value: object) -> bool:
    try:
        return isinstance(value, Real | str) and math.isfinite(float(value))
    except (ValueError, OverflowError):
        return False


def _number(value: Any) -> float:
    if not _is_number(value):
        raise _WrongKindError(msg("Give a finite number."))
    return float(value)


def _whole(value: object) -> int:
    if not (_is_number(value) and _number(value).is_integer()):
        raise _WrongKindError(msg("Give a whole number."))
    return int(_number(value))


def _date(value: object) -> date:
    if (day := as_date(value)) is None:
        raise _WrongKindError(msg("Give a date as YYYY-MM-DD."))
    return day


def _days(value: object) -> list[date]:
    """One day, or all the days of FIRST..LAST."""
    if not (isinstance(value, str) and ".." in value):
        return [_date(value)]
    first, last = map(_date, value.split("..", 1))
    if not 0 <= (last - first).days <= _LONGEST_RANGE:
        raise _WrongKindError(msg("Give the earlier date first, and at most ten years between the two."))
    return [first + timedelta(days) for days in range((last - first).days + 1)]
