"""Each visitor's work, kept in memory so that it survives a reload of the browser.

A random token in a cookie is the only way to reach it.
"""

import re
import secrets
import threading
import time
from collections.abc import Callable

from cachetools import TTLCache

from srgm_app.serving.keeping import Folder
from srgm_app.serving.work import MAX_AGE, MAX_BYTES, Work

COOKIE = "srgm_visitor"
_REPLACED = " replaced"  # added to a token


class Shelf:
    """A full shelf drops the work that was used longest ago. With a folder, the work survives a restart too."""

    def __init__(
        self, max_bytes: int = MAX_BYTES, timer: Callable[[], float] = time.monotonic, folder: Folder | None = None
    ) -> None:
        self._kept: TTLCache[str, Work] = TTLCache(max_bytes, MAX_AGE, timer, lambda work: work.size)
        self._folder = folder
        self._lock = threading.Lock()

    def keep(self, token: str, work: Work, before: Work | None = None) -> None:
        """`before` is what the same tab showed last. A sample never overwrites another tab's upload."""
        stored = self.find(token)
        with self._lock:
            kept = self._kept.pop(token, stored)
            if kept and kept != before and work.worth < kept.worth:
                work = kept
            for key in [key for key in self._kept if key.endswith(_REPLACED)]:
                if not self._has_room_for(work):
                    del self._kept[key]
            fits = work.size <= self._kept.maxsize
            if fits:
                self._kept[token] = work
            if self._folder and fits and (work.worth or work.language):
                self._folder.keep(token, work, changed=work != kept)
            elif self._folder and kept and work != kept:
                self._folder.keep(token, None)

    def find(self, token: str) -> Work | None:
        with self._lock:
            work = self._kept.get(token)
        if work is not None or self._folder is None:
            return work
        work = self._folder.find(token)
        if work and work.size <= self._kept.maxsize:
            with self._lock:
                return self._kept.setdefault(token, work)
        return work

    def keep_replaced(self, token: str, work: Work) -> None:
        """The work that an upload replaced. It is kept only in spare room, and is the first to go."""
        with self._lock:
            self._kept.pop(token + _REPLACED, None)
            if self._has_room_for(work):
                self._kept[token + _REPLACED] = work

    def replaced(self, token: str) -> Work | None:
        with self._lock:
            return self._kept.get(token + _REPLACED)

    def _has_room_for(self, work: Work) -> bool:
        return self._kept.currsize + work.size <= self._kept.maxsize


def token_from(cookie: object) -> str:
    """The browser's token, or a new one."""
    return cookie if isinstance(cookie, str) and re.fullmatch("[0-9a-f]{64}", cookie) else secrets.token_hex(32)


SHELF = Shelf()
