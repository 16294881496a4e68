"""Garbage is collected every few seconds. Streamlit would do so after every page, and so hold up a slider.

`.streamlit/config.toml` turns Streamlit's own collection off. If that option goes, pages are only slower.
"""

import gc
import threading
import time
from functools import cache

_SECONDS_BETWEEN_COLLECTIONS = 5


@cache
def collect_in_background() -> None:
    gc.freeze()  # the imports stay for good, so the collector need not look at them
    threading.Thread(target=_collect, daemon=True).start()


def _collect() -> None:
    while True:
        time.sleep(_SECONDS_BETWEEN_COLLECTIONS)
        gc.collect()
