"""The team's project, for `srgm --open`. Its files are read again when they change, and never written."""

import copy
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of
from srgm_app.project.loading import sorted_source
from srgm_app.project.project_file import is_project, restore
from srgm_app.results.data.newer_export import snapshot_of
from srgm_app.serving.access import Key
from srgm_app.serving.work import Work
from srgm_app.updating import load_newer, with_unfinished
from srgm_core.messages import InputError, Message, msg
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.reader import open_file

Stamps = tuple[tuple[int, int, int] | None, ...]

_SETTLING_SECONDS = 0.3  # a file that was just written must stay unchanged for this long
_FEWEST_ROWS = 0.99  # of the export before. Issues are seldom deleted, so a shorter one has probably been cut off


@dataclass(frozen=True, eq=False)
class TeamState:
    project: Project
    """Never changed. It keeps the results that all visitors share."""
    data_time: datetime
    """When the data were fetched, or else when their file was written."""
    problem: Message | None = None
    """Why the files as they are now cannot be used, so that this earlier state is shown."""

    @property
    def work(self) -> Work:
        return Work(self.project.source, self.project.settings)

    def copy(self) -> Project:
        return Project(self.project.source, copy.deepcopy(self.project.settings))


class TeamFiles:
    def __init__(self, opened: Path, newer: Sequence[Path], key: Key) -> None:
        """Raises `InputError` if `opened` cannot be read. A `newer` file that cannot is only a problem to show."""
        self.key = key
        self._opened = opened
        self._newer = newer
        self._lock = threading.Lock()
        self._stamps: Stamps = ()
        self._state = TeamState(_open(opened), _written_at(opened))
        self._is_first = True
        self.current()

    def current(self) -> TeamState:
        with self._lock:
            stamps = self._stamps_now()
            if stamps != self._stamps:
                self._stamps = stamps
                self._state = self._read_again()
                self._is_first = False
            return self._state

    def _stamps_now(self) -> Stamps:
        return tuple(map(_stamp, (self._opened, *self._newer)))

    def _read_again(self) -> TeamState:
        try:
            project = self._read()
            written_at = max(map(_written_at, self._newer or [self._opened]))
            age = time.time() - written_at.timestamp()
            time.sleep(min(max(_SETTLING_SECONDS - age, 0), _SETTLING_SECONDS))
            if self._stamps_now() != self._stamps:
                raise InputError(msg("It is still being written. Reload the page in a moment."))
            if not self._is_first:
                self._compare_with_the_last(project)
        except InputError as error:
            return replace(self._state, problem=error.message)
        fetched = project.reading.table.fetched
        return TeamState(project, fetched.at if fetched else written_at)

    def _read(self) -> Project:
        project = _open(self._opened)
        if self._newer:
            load_newer(project, tuple(map(open_file, self._newer)))
            if project.draft:
                raise project.draft.problem
        return project

    def _compare_with_the_last(self, project: Project) -> None:
        """Raises `InputError` for an export that has shrunk. Otherwise the Overview will show what moved."""
        last = self._state.project
        if project.source.options.release != last.source.options.release or project.data.unit != last.data.unit:
            return
        carried = candidate_of(last).carried_over
        followed = (*carried["open_before"], *project.source.options.open_before)
        if self._newer:
            project.source = with_unfinished(project.source, last)
        project.change(**carried | {"open_before": tuple(dict.fromkeys(followed))})
        if project.source.files == last.source.files:
            project.source = replace(project.source, earlier=last.source.earlier)
            return
        rows = project.reading.account.rows_read
        rows_before = last.reading.account.rows_read
        # A saved project is whole, or else unreadable.
        can_be_cut_off = self._newer or not is_project(open_file(self._opened))
        if can_be_cut_off and rows < _FEWEST_ROWS * rows_before:
            raise InputError(
                msg(
                    "It has {rows} rows, and the one before had {before}, so it may be cut off. "
                    "If it is whole, start srgm again.",
                    rows=rows,
                    before=rows_before,
                )
            )
        project.source = replace(project.source, earlier=snapshot_of(last))


def _open(path: Path) -> Project:
    file = open_file(path)
    return restore(file) if is_project(file) else Project(sorted_source((file,), ReadOptions()))


def _stamp(path: Path) -> tuple[int, int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def _written_at(path: Path) -> datetime:
    stamp = _stamp(path)
    return datetime.fromtimestamp(stamp[2] / 1e9 if stamp else time.time()).astimezone()


FILES: TeamFiles | None = None
"""Set by the server, where it was started with --open."""
