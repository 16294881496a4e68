"""Visitors' work as project files in a folder, for `srgm --keep-in`."""

import atexit
import hashlib
import json
import logging
import os
import re
import stat
import threading
import time
from contextlib import suppress
from pathlib import Path

from srgm_app.project import project_file
from srgm_app.project.writing import TEMPORARY, replace_file
from srgm_app.serving.work import MAX_AGE, MAX_BYTES, OVERHEAD, Work
from srgm_app.text import LANGUAGES
from srgm_core.messages import InputError, msg
from srgm_core.reading.options import File

_NAME = re.compile(r"srgm-[0-9a-f]{64}\.json")
_OPENING = b'{\n "%s": {' % project_file.VISITOR.encode()  # no saved project begins like this
_SWEEP_SECONDS = 600
_log = logging.getLogger(__name__)


def prepare(path: Path) -> None:
    """Make the folder, and close it to other users. Raises `InputError`."""
    try:
        path.mkdir(0o700, parents=True, exist_ok=True)
        status = path.stat()
        if status.st_mode & stat.S_ISVTX or (hasattr(os, "geteuid") and status.st_uid != os.geteuid()):
            raise InputError(msg("{name} is shared, or another user's. Give a folder of your own.", name=str(path)))
        path.chmod(0o700)
    except OSError as error:
        raise InputError(
            msg("{name} cannot be written: {cause}. Check the path.", name=str(path), cause=error.strerror)
        ) from None


class Folder:
    """A thread of its own does the writing, so a page never waits for the disk or fails with it.

    A file's modification time is when its work was last used.
    """

    def __init__(self, path: Path, max_bytes: int = MAX_BYTES) -> None:
        prepare(path)
        self._path = path
        self._max_bytes = max_bytes
        self._waiting: dict[Path, Work | None] = {}
        self._stale: set[Path] = set()
        self._packed: dict[File, project_file.Packed] = {}
        self._failing = False
        self._lock = threading.Lock()
        self._disk_lock = threading.Lock()
        self._wake = threading.Event()
        for leftover in path.glob(TEMPORARY):  # of a process that was killed while it wrote
            _remove(leftover)
        self._sweep()
        threading.Thread(target=self._run, name="keeping", daemon=True).start()
        atexit.register(self.flush)

    def keep(self, token: str, work: Work | None, *, changed: bool = True) -> None:
        """Returns at once. None removes the visitor's file."""
        with self._lock:
            file = self._file(token)
            self._waiting[file] = work
            if changed:
                self._stale.add(file)
        self._wake.set()

    def find(self, token: str) -> Work | None:
        with self._lock:
            file = self._file(token)
            if file in self._waiting:
                return self._waiting[file]
        try:
            status = _ours(file)
            if status is None or time.time() - status.st_mtime > MAX_AGE or status.st_size > self._max_bytes:
                return None
            content = file.read_bytes()
            project = project_file.restore(File(file.name, content))
            visitor = json.loads(content)[project_file.VISITOR]
            language = visitor["language"] if visitor["language"] in LANGUAGES else None
            return Work(project.source, project.settings, language, bool(visitor["unsaved"]))
        except Exception as error:  # whatever is wrong with it, its visitor must get a page
            _log.warning("Skipped %s: %s", file, error)
            return None

    def flush(self) -> None:
        """Write all that is waiting."""
        with self._disk_lock:
            with self._lock:
                files = list(self._waiting)
            for file in files:
                with self._lock:
                    work = self._waiting.pop(file)
                    stale = file in self._stale
                    self._stale.discard(file)
                try:
                    self._update(file, work, stale)
                except Exception as error:  # such as a full disk: the next use tries again
                    with self._lock:
                        self._stale.add(file)
                    if not self._failing:
                        _log.warning("Work is kept in memory only, until %s can be written: %s", self._path, error)
                    self._failing = True

    def _file(self, token: str) -> Path:
        """A file is named by a hash, so that no token can lead out of the folder, and a listing gives none away."""
        return self._path / f"srgm-{hashlib.sha256(token.encode(errors='replace')).hexdigest()}.json"

    def _run(self) -> None:
        swept = time.monotonic()
        while True:
            self._wake.wait(_SWEEP_SECONDS)
            self._wake.clear()
            self.flush()
            if time.monotonic() - swept >= _SWEEP_SECONDS:
                with self._disk_lock:
                    self._packed = {}
                    swept = time.monotonic()
                    self._sweep()

    def _update(self, file: Path, work: Work | None, stale: bool) -> None:
        if work is None:
            _remove(file)
            return
        if not stale and _ours(file):
            os.utime(file)
            return
        content = self._content(work)
        if OVERHEAD + len(content) > self._max_bytes:
            _remove(file)
            return
        replace_file(file, content, 0o600)
        self._failing = False
        self._sweep()

    def _content(self, work: Work) -> bytes:
        """The files of the last write stay packed, since most changes are to a setting."""
        self._packed = {file: self._packed.get(file) or project_file.packed(file) for file in work.source.every_file}
        visitor = {"language": work.language, "unsaved": work.unsaved}
        return project_file.as_bytes(work.source, work.settings, self._packed.__getitem__, visitor)

    def _sweep(self) -> None:
        """Remove what has expired, and what was used longest ago if there is too much."""
        with suppress(OSError):
            files = {
                file: status for file in self._path.iterdir() if _NAME.fullmatch(file.name) and (status := _ours(file))
            }
            room = self._max_bytes
            for file in sorted(files, key=lambda file: files[file].st_mtime_ns, reverse=True):
                room -= OVERHEAD + files[file].st_size
                if room < 0 or time.time() - files[file].st_mtime > MAX_AGE:
                    _remove(file)


def _ours(file: Path) -> os.stat_result | None:
    """The file's status, if it is a regular file that begins like the files that `Folder` writes."""
    with suppress(OSError):
        status = file.lstat()
        if stat.S_ISREG(status.st_mode):
            with file.open("rb") as stream:
                return status if stream.read(len(_OPENING)) == _OPENING else None
    return None


def _remove(file: Path) -> None:
    if _ours(file):
        with suppress(OSError):
            file.unlink()
