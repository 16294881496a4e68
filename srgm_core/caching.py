"""Work out a costly result once for the same arguments. A slider asks for most results again at every move."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import fields, is_dataclass
from functools import lru_cache, wraps
from threading import Lock, RLock
from typing import Any, Concatenate, ParamSpec, TypeVar, cast
from weakref import ref

import numpy as np
import pandas as pd
from cachetools import LRUCache

Owner = TypeVar("Owner")
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

MOST_RESULTS = 16
"""The most results kept for each function and owner. The one that was used longest ago goes first."""
MOST_BYTES = 300 * 2**20
"""The most memory for the arrays and tables in all of a process's results. Those used longest ago go first."""

_LEAST_BYTES = 10_000  # every result counts as at least this large
_MOST_PARTS_WEIGHED = 300
_MOST_TEXTS = 8192
_LONGEST_TEXT = 200

_MISSING = object()


def cached(
    function: Callable[Concatenate[Owner, Arguments], Result],
) -> Callable[Concatenate[Owner, Arguments], Result]:
    """Keep the function's results on its first argument, the owner, so that they go when that does.

    The owner must never change. The other arguments are compared by value, lists and dictionaries too.
    An exception is not kept. An argument with a `cache_key`, such as a file, is known by that, and is not kept either.
    """

    @wraps(function, updated=())
    def with_cache(owner: Owner, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        results = vars(owner).get("_results") or vars(owner).setdefault("_results", _Results())
        slot = results.slot(function, (by_value(args), by_value(kwargs)))
        with slot.lock:  # a second thread waits for the first one's result
            result = slot.result
            if result is _MISSING:
                result = function(owner, *args, **kwargs)
                slot.result = result
                _BUDGET.admit(slot, _bytes_in(result))
            else:
                _BUDGET.renew(slot)
            return cast(Result, result)

    return with_cache


def cached_by_text(function: Callable[[str], Result]) -> Callable[[str], Result]:
    """Keep the results for short texts only, since one cell of a bad file can be as large as the file."""
    with_cache = lru_cache(maxsize=_MOST_TEXTS)(function)

    @wraps(function)
    def by_text(text: str) -> Result:
        return with_cache(text) if len(text) <= _LONGEST_TEXT else function(text)

    return by_text


class _Slot:
    def __init__(self) -> None:
        self.lock = RLock()
        self.result: object = _MISSING


class _Budget:
    """Forgets the results that were used longest ago, once all together are too large."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._sizes: OrderedDict[ref[_Slot], int] = OrderedDict()
        self._total = 0

    def admit(self, slot: _Slot, size: int) -> None:
        # One huge result must not push out all the others, only to be worked out again itself.
        size = min(size, MOST_BYTES // 2)
        with self._lock:
            self._total += size - self._sizes.pop(ref(slot), 0)
            self._sizes[ref(slot)] = size
            while self._total > MOST_BYTES:
                oldest, oldest_size = self._sizes.popitem(last=False)
                self._total -= oldest_size
                if forgotten := oldest():
                    forgotten.result = _MISSING

    def renew(self, slot: _Slot) -> None:
        with self._lock:
            if ref(slot) in self._sizes:
                self._sizes.move_to_end(ref(slot))


_BUDGET = _Budget()


def _bytes_in(result: object) -> int:
    """The bytes in its arrays and tables. A part that keeps results of its own was there before, and does not count."""
    total = _LEAST_BYTES
    waiting = [result]
    for _ in range(_MOST_PARTS_WEIGHED):
        if not waiting:
            break
        part = waiting.pop()
        if isinstance(part, np.ndarray):
            total += part.nbytes
        elif isinstance(part, pd.DataFrame):
            total += int(part.memory_usage().sum())
        elif isinstance(part, list | tuple):
            waiting += part[:_MOST_PARTS_WEIGHED]
        elif (
            type(part).__module__.startswith("srgm_core") and hasattr(part, "__dict__") and "_results" not in vars(part)
        ):
            waiting += list(vars(part).values())
    return total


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


def by_value(value: Any) -> Hashable:
    """Something hashable that is equal for equal values. A class that compares by identity stands for itself."""
    if isinstance(value, list | tuple):
        return tuple(map(by_value, value))
    if isinstance(value, Mapping):
        return tuple((name, by_value(item)) for name, item in value.items())
    if hasattr(value, "cache_key"):
        return cast(Hashable, value.cache_key)
    if isinstance(value, set):
        return frozenset(value)
    kind: Any = type(value)
    if is_dataclass(kind) and kind.__eq__ is not object.__eq__:
        compared = tuple(by_value(getattr(value, field.name)) for field in fields(value) if field.compare)
        return type(value).__qualname__, compared
    return cast(Hashable, value)
