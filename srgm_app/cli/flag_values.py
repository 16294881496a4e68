"""The values of flags, and the errors that they share."""

from collections.abc import Iterable
from datetime import date

from srgm_core.messages import InputError, msg


def needs(flag: str, other: str) -> InputError:
    return InputError(msg("{flag} has no effect without {other}. Add that, or leave it out.", flag=flag, other=other))


def moment_from(text: str, flag: str, *, dated: bool) -> date | float:
    try:
        return date.fromisoformat(text) if dated else float(text)
    except ValueError:
        raise InputError(
            msg("{flag} cannot be “{text}”. Give YYYY-MM-DD, or for data without dates a number.", flag=flag, text=text)
        ) from None


def numbers_by_name(arguments: Iterable[str]) -> dict[str, float]:
    numbers = {}
    for name, text in map(name_and_value, arguments):
        try:
            numbers[name] = float(text)
        except ValueError:
            raise InputError(msg("The value of {name} is “{text}”. Give a number.", name=name, text=text)) from None
    return numbers


def name_and_value(argument: str) -> tuple[str, str]:
    name, equals, value = argument.partition("=")
    if not equals:
        raise InputError(msg("“{argument}” has no equals sign. Write it as NAME=VALUE.", argument=argument))
    return name, value
