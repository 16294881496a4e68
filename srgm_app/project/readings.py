"""One reading for the same files and options, whoever loads them.

Results are kept on the reading that they come from, so visitors with the same data and settings share those too. A
reading never changes, and it goes when the last project that uses it does.
"""

import threading
from collections.abc import Callable, Hashable
from weakref import WeakValueDictionary

from srgm_app.project.source import Source
from srgm_core.caching import by_value
from srgm_core.reading.interpreting import interpret
from srgm_core.reading.result import Reading
from srgm_core.reading.table import Table
from srgm_core.samples import DEFAULT_SAMPLE

_in_use: WeakValueDictionary[Hashable, Reading] = WeakValueDictionary()
_being_read: WeakValueDictionary[Hashable, threading.Lock] = WeakValueDictionary()
_lock = threading.Lock()
_first_sample: set[Reading] = set()  # every visitor starts with it, so it stays


def reading_of(source: Source, table: Callable[[], Table]) -> Reading:
    """`table` is called only if the reading is not there yet. Raises `InputError`."""
    key = by_value((source.files, source.options))
    with _lock:
        own_lock = _being_read.setdefault(key, threading.Lock())
    with own_lock:
        reading = _in_use.get(key)
        if reading is None:
            reading = interpret(table(), source.options)
            _in_use[key] = reading
        if source.sample == DEFAULT_SAMPLE.name and source.options == DEFAULT_SAMPLE.options:
            _first_sample.add(reading)
    return reading
