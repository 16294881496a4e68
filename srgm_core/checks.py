"""Checks of numeric arguments. Each returns the value, or raises an error that names it and the rule."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from srgm_core.arrays import Floats
from srgm_core.messages import InputError, Message, msg


def finite(value: float, what: Message) -> float:
    return _checked(value, what, math.isfinite, msg("a finite number"))


def positive(value: float, what: Message) -> float:
    return _checked(value, what, lambda x: 0 < x < math.inf, msg("a finite number above 0"))


def non_negative(value: float, what: Message) -> float:
    return _checked(value, what, lambda x: 0 <= x < math.inf, msg("a finite number that is not negative"))


def fraction(value: float, what: Message) -> float:
    return _checked(value, what, lambda x: 0 < x < 1, msg("a number above 0 and below 1"))


def share(value: float, what: Message) -> float:
    return _checked(value, what, lambda x: 0 <= x <= 1, msg("a number from 0 to 1"))


def within(value: float, what: Message, low: float, high: float) -> float:
    return _checked(value, what, lambda x: low <= x <= high, msg("a number from {low} to {high}", low=low, high=high))


def whole(value: float, what: Message, low: int, high: int) -> int:
    rule = msg("a whole number from {low} to {high}", low=low, high=high)
    return int(_checked(value, what, lambda x: low <= x <= high and x == int(x), rule))


def times(values: ArrayLike) -> Floats:
    """Times or lengths of time, as an array. Infinity is allowed."""
    try:
        clock = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(msg("A time must be a number. For a date, give data.calendar.time_at(day).")) from None
    if not (clock >= 0).all():
        raise InputError(msg("A time is negative or missing. Count time from the start of testing."))
    return clock


def _checked(value: float, what: Message, holds: Callable[[float], bool], rule: Message) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not holds(number):
        raise InputError(msg("The {what} is {value}. Give {rule}.", what=what, value=value, rule=rule))
    return number
