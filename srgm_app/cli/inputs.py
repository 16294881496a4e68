"""From the command's arguments to a project."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from datetime import date
from pathlib import PurePath
from typing import Any

import click

from srgm_app.cli.output import legible, printable
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, cases_of, releases_of
from srgm_app.project.criteria import add_cases, available_criteria, tick
from srgm_app.project.loading import sorted_source
from srgm_app.project.project_file import is_project, restore
from srgm_app.project.releases import add_release, as_earlier_release, choose_release, named_alike, set_release_dates
from srgm_app.project.schema import checked
from srgm_app.project.settings import CriteriaSettings, HistorySettings, ModelSettings, ReleaseSettings
from srgm_app.project.state import MIN_FAULTS_TO_LOAD
from srgm_app.project.typed import typed_model_of
from srgm_app.results import newer_export
from srgm_app.results.fits import pinned_fit
from srgm_core.forecasting.backtest import ENSEMBLE
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.catalogue import model_named
from srgm_core.planning.criteria import CRITERIA
from srgm_core.reading.meanings.guesses import Answer, answered
from srgm_core.reading.options import AmbiguityError, Choice, File, ReadOptions, Sense
from srgm_core.reading.reader import open_file
from srgm_core.reading.validation import checked_options, takes_list
from srgm_core.reading.versions import matching

_READING_FLAGS = (
    "sheet",
    "form",
    "date_column",
    "count_column",
    "day_first",
    "cumulative",
    "keep",
    "release",
    "start",
    "end",
)
_WARRANTY_FLAGS = ("warranty", "warranty_sd", "fixed", "growth_continues")
_COST_FLAGS = (
    "fixed",
    "growth_continues",
    "from_today",
    "per_time",
    "fix_in_field",
    "fix_in_test",
    "warranty",
    "warranty_sd",
    "life",
    "reliability",
    "mission",
    "field_ratio",
    "severe_fix_in_field",
    "per_open_defect",
)
_PATH_FLAGS = ("files", "newer", "earlier", "release_dates", "cases")
_TODAY = ("end", "end_time")  # these belong to the newest export
_SWITCHES = {"day_first": ("--month-first", "--day-first"), "cumulative": ("--not-cumulative", "--cumulative")}


def open_project(
    flags: dict[str, Any], *, files: list[File] | None = None, fewest: int = MIN_FAULTS_TO_LOAD
) -> Project:
    """A log or a saved project, with whatever the flags change."""
    flags = {name: value if name in _PATH_FLAGS else _as_text(value) for name, value in flags.items()}
    files = files or [read_file(path) for path in flags["files"]]
    newer = tuple(map(read_file, flags["newer"]))
    flags["earlier"] = [read_file(path) for path in flags.get("earlier", ())]
    flags |= {name: read_file(flags[name]) for name in ("release_dates", "cases") if flags.get(name)}
    if not any(map(is_project, files)):
        options = replace(read_options(flags), end=None, end_time=None) if newer else read_options(flags)
        project = Project(sorted_source(tuple(files), options), fewest=fewest)
    elif len(files) > 1:
        raise InputError(msg("A project is opened alone. Give a later export with --newer."))
    else:
        project = restore(files[0])
    if newer:
        _move_on(project, newer, flags)
    _read_again(project, flags)
    if (flags["start"] or flags["end"]) and not project.data.calendar:
        raise InputError(msg("These data have no dates. Use --set start_time=NUMBER or --set end_time=NUMBER."))
    notes = [*project.source.sorting_notes, *(newer_export.not_newer(project) if newer else [])]
    if typed_model_of(project) and "output" not in flags:
        notes.append(msg("The project's typed model is not used here. See srgm curve and srgm report."))
    _set_costs(project, flags)
    notes += _set_releases(project, flags)
    _set_cases(project, flags)
    notes += _set_criteria(project, flags)
    for note in notes:
        click.echo(printable(note), err=True)
    return project


def _move_on(project: Project, newer: tuple[File, ...], flags: dict[str, Any]) -> None:
    """Load the newer export. The flags apply to the export before too, so that only the data differ between the two."""
    if not _names_another_release(project, flags):
        _read_again(project, flags, but=_TODAY)
        for step in (_set_costs, _set_releases, _set_cases, _set_criteria):
            with suppress(InputError):  # a flag may suit only the newer export, which is where it is checked
                step(project, flags)
    wanted = read_options(flags)
    newer_export.load_newer(project, newer, wanted.end, wanted.end_time)


def _names_another_release(project: Project, flags: dict[str, Any]) -> bool:
    reading = project.reading
    name = read_options(flags).release
    known = list(reading.versions.found) if reading.versions else []
    return bool(name and (matching(name, known) or name) != reading.release)


def _read_again(project: Project, flags: dict[str, Any], but: tuple[str, ...] = ()) -> None:
    """Read the files with the options that the flags change. Raises `InputError` if they cannot be read that way."""
    if _names_another_release(project, flags):
        choose_release(project, read_options(flags).release)
    before = project.editing.options
    wanted = read_options(flags, before)
    if wanted.release:  # that release is already chosen, however the flag spells it
        wanted = replace(wanted, release=before.release)
    changes = {name: value for name, value in vars(wanted).items() if value != getattr(before, name)}
    if changes := {name: value for name, value in changes.items() if name not in but}:
        project.change(**changes)
    if project.draft:
        raise project.draft.problem


def input_paths(flags: dict[str, Any]) -> list[str]:
    """Every file that the flags name for reading."""
    given = [flags[name] for name in _PATH_FLAGS if flags.get(name)]
    return [path for paths in given for path in ([paths] if isinstance(paths, str) else paths)]


def read_file(path: str) -> File:
    """The file, under a name that a report or a project can hold. Raises `InputError`."""
    file = open_file(path)
    return replace(file, name=legible(file.name))


def _as_text(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_as_text, value))
    return legible(value) if isinstance(value, str) else value


def needs(flag: str, other: str) -> InputError:
    return InputError(msg("{flag} has no effect without {other}. Add that, or leave it out.", flag=flag, other=other))


@contextmanager
def _about(file: File) -> Iterator[None]:
    """Name the file in an error, and drop its choices: the flags that would answer a question are the log's own."""
    try:
        yield
    except InputError as error:
        named = file.name in error.message.values.values()
        problem = error.message if named else msg("{name}: {problem}", name=file.name, problem=error.message)
        raise InputError(problem) from None


def _set_releases(project: Project, flags: dict[str, Any]) -> list[Message]:
    settings = project.settings.history
    notes = []
    if twice := [name for name, count in Counter(file.name for file in flags["earlier"]).items() if count > 1]:
        raise named_alike(PurePath(twice[0]).stem)
    for file in flags["earlier"]:
        with _about(file):
            add_release(project, as_earlier_release(project, file))
    if file := flags.get("release_dates"):
        if project.reading.release is None and not project.source.added:
            raise needs("--release-dates", "--release")
        notes = set_release_dates(project, file)
    if (text := flags.get("release_date")) is not None:
        dated = project.data.calendar is not None
        key = "dates" if dated else "times"
        own_name = releases_of(project).own.name
        given = checked(HistorySettings, {key: {own_name: moment_from(text, "--release-date", dated=dated)}})
        getattr(settings, key).update(getattr(given, key))
    known = [other.name for other in releases_of(project).others] if flags.get("without") else []
    for name in flags.get("without", ()):
        if (match := matching(name, known)) is None:
            raise InputError(msg("There is no other release “{name}”. Choose from {names}.", name=name, names=known))
        settings.left_out = sorted({*settings.left_out, match})
    return notes


def _set_cases(project: Project, flags: dict[str, Any]) -> None:
    sheet = flags.get("cases_sheet")
    file = flags.get("cases") or (project.source.files[0] if sheet else None)
    if file is None:
        return
    with _about(file):
        try:
            add_cases(project, file, sheet=sheet)
        except AmbiguityError as question:
            if all("sheet" in choice.options for choice in question.choices):
                raise InputError(
                    msg("{first} {second}", first=question.message, second=msg("Name it with --cases-sheet."))
                ) from None
            raise


def _set_criteria(project: Project, flags: dict[str, Any]) -> list[Message]:
    limits = {name: flags.get(criterion.option) for name, criterion in CRITERIA.items() if criterion.bounds}
    others = {name: flags.get(name) for name in ("period", "confidence", "total_cases", "fix_pace", "test_pace")}
    others["mission"] = flags.get("mission") if "criteria" in _mission_is_for(project, flags) else None
    given = {name: value for name, value in (limits | others).items() if value is not None}
    settings = checked(CriteriaSettings, asdict(project.settings.criteria) | given)
    project.settings.criteria = settings
    for name in CRITERIA:
        if name in given or (name not in limits and flags.get(name)):
            _require_checkable(project, name)
            tick(project, name, True)
    if "period" in given and all(CRITERIA[name].judged_over != "after" for name in settings.ticked):
        raise needs("--after", "--max-new")
    for name, criterion_flag in (("confidence", "--max-new"), ("test_pace", "--max-new"), ("fix_pace", "--max-open")):
        if name in given and not settings.ticked:
            raise needs("--" + name.replace("_", "-"), criterion_flag)
    if not (accepted := flags.get("accept")):
        return []
    unknown = sorted(set(accepted) - {defect.key for defect in candidate_of(project).open_defects.severe})
    settings.accepted = sorted({*settings.accepted, *accepted})
    return [msg("Not an open severe defect: {ids}.", ids=unknown)] if unknown else []


def _require_checkable(project: Project, name: str) -> None:
    """Raises `InputError` if the data cannot show whether this criterion is met."""
    flag = "--" + CRITERIA[name].option.replace("_", "-")
    if name in ("cases_run", "pass_rate") and candidate_of(project).progress is None:
        raise needs(flag, "--total-cases" if cases_of(project) else "--cases")
    if name in available_criteria(project):
        return
    if name == "pass_rate":
        raise InputError(msg("The pass rate cannot be checked, because no test case has passed or failed yet."))
    raise InputError(
        msg(
            "“{criterion}” cannot be checked, because the log does not say which defects are open or "
            "severe. Export its status and priority too.",
            criterion=flag,
        )
    )


def _mission_is_for(project: Project, flags: dict[str, Any]) -> set[str]:
    """The reliability targets that the flags set, or else the project's. The other target keeps its own mission."""
    settings = project.settings
    given = {"costs": flags.get("reliability") is not None, "criteria": flags.get("min_reliability") is not None}
    saved = {"costs": settings.release.use_reliability, "criteria": "reliability" in settings.criteria.ticked}
    targets = given if any(given.values()) else saved
    return {name for name, is_set in targets.items() if is_set}


def _set_costs(project: Project, flags: dict[str, Any]) -> None:
    settings = project.settings
    targets = _mission_is_for(project, flags)
    if flags.get("mission") is not None and not targets:
        raise needs("--mission", "--reliability")
    if flags.get("severe_fix_in_field") is not None and candidate_of(project).open_defects.severe_share is None:
        raise InputError(
            msg("{flag} has no effect, because the data do not say which defects are severe.", flag="--severe-fix-cost")
        )
    if flags.get("per_open_defect") and candidate_of(project).open_defects.count is None:
        raise InputError(
            msg("{flag} has no effect, because the data do not say which defects are open.", flag="--open-defect-cost")
        )
    costs = flags if "costs" in targets else flags | {"mission": None}
    settings.release = release_settings(settings.release, costs, dated=project.data.calendar is not None)
    changes: dict[str, object] = {"method": flags.get("method") or settings.models.method}
    if name := flags.get("pinned"):
        changes["pinned"] = "" if name == ENSEMBLE else model_named(name).name
    if (share := flags.get("hard_share")) == "log":
        if project.reading.hard_share is None:
            raise InputError(msg("No column marks the hard defects. Give the share as a number."))
        changes["hard_share_from"] = "log"
    elif share is not None:
        changes |= {"hard_share_from": "typed", "hard_share": share}
    if fixed := numbers_by_name(flags.get("fix", ())):
        pinned = changes.get("pinned", settings.models.pinned)
        names = flags.get("names") or ([pinned] if pinned else [])
        if not names:
            raise needs("--fix", "--model")
        changes["fixed"] = settings.models.fixed | dict.fromkeys(names, fixed)
    settings.models = checked(ModelSettings, asdict(settings.models) | changes)
    if flags.get("pinned"):
        pinned_fit(project)


def release_settings(base: ReleaseSettings, flags: dict[str, Any], *, dated: bool) -> ReleaseSettings:
    """`base` with whatever the flags change."""
    given = {name: flags[name] for name in _COST_FLAGS if flags.get(name) is not None}
    over_life = given.keys() & {"life", "fix_in_test"}
    under_warranty = given.keys() & _WARRANTY_FLAGS
    if over_life and under_warranty:
        raise InputError(msg("Give the warranty's flags or the life cycle's, not both."))
    if over_life or under_warranty:
        given["scheme"] = "life" if over_life else "warranty"
    if "life" in given:
        given["endless_life"] = given["life"] == math.inf
        if given["endless_life"]:
            given["life"] = None
    if "reliability" in given:
        given["use_reliability"] = True
    if (deadline := flags.get("deadline")) is not None:
        key = "deadline_date" if dated else "deadline_time"
        given |= {"use_deadline": True, key: moment_from(deadline, "--deadline", dated=dated)}
    return checked(ReleaseSettings, asdict(base) | given)


def moment_from(text: str, flag: str, *, dated: bool) -> date | float:
    try:
        return date.fromisoformat(text) if dated else float(text)
    except ValueError:
        raise InputError(
            msg("{flag} cannot be “{text}”. Give YYYY-MM-DD, or for data without dates a number.", flag=flag, text=text)
        ) from None


def numbers_by_name(arguments: Iterable[str]) -> dict[str, float]:
    numbers = {}
    for name, text in map(_pair, arguments):
        try:
            numbers[name] = float(text)
        except ValueError:
            raise InputError(msg("The value of {name} is “{text}”. Give a number.", name=name, text=text)) from None
    return numbers


def read_options(flags: dict[str, Any], base: ReadOptions | None = None) -> ReadOptions:
    """`base` with whatever the flags change."""
    values = asdict(base or ReadOptions())
    for name in _READING_FLAGS:
        if (value := flags[name]) is not None:
            values[name] = value
    filters: dict[str, list[str]] = {}
    for column, value in map(_pair, flags["filters"]):
        filters.setdefault(column, []).append(value)
    values["filters"] |= filters
    options = checked_options(values | _set_options(flags["more"]))
    return replace(options, **answered(options, _answers(flags)))


def _answers(flags: dict[str, Any]) -> list[Answer]:
    """From --means and --confirm."""
    answers = []
    for sense, value in map(_pair, flags["means"]):
        checked_options({"meanings": {sense: value}})
        answers.append(Answer("meanings", value, Sense(sense)))
    confirmed = checked_options({"confirmed": flags["confirm"]}).confirmed
    return [*answers, *(Answer("confirmed", entry) for entry in confirmed)]


def _set_options(arguments: Iterable[str]) -> dict[str, object]:
    """From --set, whose values are JSON or plain text. A list's items may also come one at a time."""
    values: dict[str, Any] = {}
    for name, text in map(_pair, arguments):
        try:
            value = json.loads(text, parse_float=str, parse_int=str)  # so that the release 2.10 does not become 2.1
        except (ValueError, RecursionError):
            value = text
        if takes_list(name) and isinstance(value, str):
            earlier = values.get(name)
            value = [*earlier, value] if isinstance(earlier, list) else [value]
        values[name] = value
    return values


def answers(error: InputError) -> list[tuple[Choice, str]]:
    """The flags that give each answer to a question."""

    def flag(name: str, value: object) -> str:
        if name in _SWITCHES:
            return _SWITCHES[name][bool(value)]
        if name in _READING_FLAGS:
            return f'--{name.replace("_", "-")} "{value}"'
        return f"--set '{name}={value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}'"

    choices = error.choices if isinstance(error, AmbiguityError) else ()
    return [(choice, " ".join(flag(*option) for option in choice.options.items())) for choice in choices]


def _pair(argument: str) -> tuple[str, str]:
    name, equals, value = argument.partition("=")
    if not equals:
        raise InputError(msg("“{argument}” has no equals sign. Write it as NAME=VALUE.", argument=argument))
    return name, value
