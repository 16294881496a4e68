"""A project as one JSON file. docs/reference/projects.md describes the format."""

import base64
import gzip
import io
import json
import re
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import BeforeValidator

from srgm_app.project.arguments import releases_of
from srgm_app.project.schema import as_plain, checked
from srgm_app.project.settings import Settings
from srgm_app.project.source import AddedFile, Snapshot, Source
from srgm_app.project.state import Project
from srgm_core.messages import InputError, msg
from srgm_core.reading import limits
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.validation import checked_options
from srgm_core.samples import SAMPLES

FORMAT = "srgm-planner-project"
VERSION = 5
VISITOR = "visitor"  # a key of the files in a --keep-in folder, which opening ignores

_MARK = re.compile(rb'"format"\s*:\s*"%s"' % FORMAT.encode())


def _options(values: object) -> object:
    return checked_options(values) if isinstance(values, dict) else values


_Options = Annotated[ReadOptions, BeforeValidator(_options)]


@dataclass(frozen=True)
class Packed:
    name: str
    content: str


@dataclass(frozen=True)
class _Added:
    file: Packed
    options: _Options


@dataclass(frozen=True)
class _Saved:
    format: str
    version: int
    sample: str | None
    options: _Options
    settings: Settings
    earlier: Snapshot | None
    files: list[Packed]
    added_releases: list[_Added] = field(default_factory=list)
    cases: _Added | None = None
    more_cases: list[_Added] = field(default_factory=list)


def is_project(file: File) -> bool:
    return file.content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and bool(_MARK.search(file.content))


def save(project: Project) -> bytes:
    return as_bytes(project.source, project.settings)


def packed(file: File) -> Packed:
    return Packed(file.name, base64.b64encode(gzip.compress(file.content, 6, mtime=0)).decode())


def as_bytes(
    source: Source,
    settings: Settings,
    pack: Callable[[File], Packed] = packed,
    visitor: Mapping[str, object] | None = None,
) -> bytes:
    files = [pack(file) for file in source.files]
    added = [_Added(pack(extra.file), extra.options) for extra in source.added]
    cases = [_Added(pack(extra.file), extra.options) for extra in source.cases]
    first_cases = cases[0] if cases else None
    saved = _Saved(
        FORMAT, VERSION, source.sample, source.options, settings, source.earlier, files, added, first_cases, cases[1:]
    )
    values = ({VISITOR: visitor} if visitor else {}) | as_plain(saved)
    return json.dumps(values, indent=1, ensure_ascii=False, allow_nan=False).encode()


def restore(file: File) -> Project:
    """Raises `InputError` for a file that is damaged, newer, or no project."""
    damaged = msg(
        "{name} is damaged, or is no saved project. Open another copy, or load the log again.", name=file.name
    )
    try:
        values = json.loads(file.content)
    except (ValueError, RecursionError):
        raise InputError(damaged) from None
    if not isinstance(values, dict) or values.get("format") != FORMAT or type(values.get("version")) is not int:
        raise InputError(damaged)
    if values["version"] > VERSION:
        raise InputError(
            msg(
                "{name} was saved by a newer SRGM Planner (format {version}). Upgrade to open it.",
                name=file.name,
                version=values["version"],
            )
        )
    values.pop(VISITOR, None)
    _migrate(values)
    try:
        saved = checked(_Saved, values)
        sample = saved.sample if saved.sample in SAMPLES else None
        others = [*saved.added_releases, *filter(None, [saved.cases]), *saved.more_cases]
        count = len(saved.files)
        files = _unpacked([*saved.files, *(extra.file for extra in others)])
        extras = tuple(map(AddedFile, files[count:], (extra.options for extra in others)))
        releases = len(saved.added_releases)
        source = Source(files[:count], saved.options, sample, saved.earlier, extras[:releases], extras[releases:])
        project = Project(source, saved.settings)
        releases_of(project)  # raises if an added file cannot be read
        return project
    except InputError as error:
        raise InputError(msg("{first} {second}", first=damaged, second=error.message)) from None
    except (ValueError, OSError, EOFError, zlib.error):
        raise InputError(damaged) from None


def _migrate(values: dict[str, Any]) -> None:
    """Up to version 4, two settings remembered what a page had shown. Neither was an input to any result."""
    for page, name in (("models", "examined"), ("simulation", "used")):
        with suppress(KeyError, TypeError):
            del values["settings"][page][name]


def _unpacked(entries: list[Packed]) -> tuple[File, ...]:
    files = []
    room = limits.UNPACKED_BYTES
    for entry in entries:
        with gzip.open(io.BytesIO(base64.b64decode(entry.content, validate=True))) as stream:
            content = stream.read(min(room, limits.FILE_BYTES) + 1)
        files.append(File(entry.name, content))
        room -= len(content)
        if room < 0:
            raise InputError(msg("Its data unpack to more than {limit} MB.", limit=limits.UNPACKED_BYTES // 2**20))
    return tuple(files)
