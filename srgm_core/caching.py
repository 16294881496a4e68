"""Work out a costly result once for the same arguments. A slider asks for most results again at every move."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields, is_dataclass
from functools import wraps
from threading import Lock, RLock
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from cachetools import LRUCache

Owner = TypeVar("Owner")
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

MOST_RESULTS = 16
"""For each function and owner. The one that was used longest ago goes first."""

_MISSING = object()


def cached(
    function: Callable[Concatenate[Owner, Arguments], Result],
) -> Callable[Concatenate[Owner, Arguments], Result]:
    """Keep the function's results on its first argument, the owner, so that they go when that does.

    The owner must never change. The other arguments are compared by value, lists and dictionaries too.
    An exception is not kept.
    """

    @wraps(function, updated=())
    def with_cache(owner: Owner, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        results = vars(owner).get("_results") or vars(owner).setdefault("_results", _Results())
        slot = results.slot(function, (_by_value(args), _by_value(kwargs)))
        with slot.lock:  # a second thread waits for the first one's result
            if slot.result is _MISSING:
                slot.result = function(owner, *args, **kwargs)
            return cast(Result, slot.result)

    return with_cache


class _Slot:
    def __init__(self) -> None:
        self.lock = RLock()
        self.result: object = _MISSING


class _Results:
    """One owner's results."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._by_function: dict[object, LRUCache[Hashable, _Slot]] = {}

    def slot(self, function: object, arguments: Hashable) -> _Slot:
        with self._lock:
            if function not in self._by_function:
                self._by_function[function] = LRUCache(MOST_RESULTS)
            slots = self._by_function[function]
            if arguments not in slots:
                slots[arguments] = _Slot()
            return slots[arguments]

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickled or copied owner starts without results."""
        return _Results, ()


def _by_value(value: Any) -> Hashable:
    """Something hashable that is equal for equal values. A class that compares by identity stands for itself."""
    if isinstance(value, list | tuple):
        return tuple(map(_by_value, value))
    if isinstance(value, Mapping):
        return tuple((name, _by_value(item)) for name, item in value.items())
    if isinstance(value, set):
        return frozenset(value)
    kind: Any = type(value)
    if is_dataclass(kind) and kind.__eq__ is not object.__eq__:
        return type(value).__qualname__, tuple(
            _by_value(getattr(value, field.name)) for field in fields(value) if field.compare
        )
    return cast(Hashable, value)
