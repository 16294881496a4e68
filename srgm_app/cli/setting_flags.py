"""The flags that change a project's settings: releases, test cases, exit criteria and costs."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import PurePath
from typing import Any

from srgm_app.cli.flag_values import moment_from, needs, numbers_by_name
from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, cases_of, releases_of, results_of
from srgm_app.project.criteria import available_criteria, set_criterion, set_like_earlier, use_cases
from srgm_app.project.releases import add_release, as_earlier_release, named_alike, set_release_dates
from srgm_app.project.schema import checked
from srgm_app.project.settings import CriteriaSettings, HistorySettings, ModelSettings, ReleaseSettings
from srgm_app.project.source import AddedFile
from srgm_app.results.models.fits import pinned_fit
from srgm_app.results.progress import case_progress
from srgm_app.updating import unfinished_reports
from srgm_core.forecasting.backtest import ENSEMBLE
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.catalogue import model_named
from srgm_core.planning.readiness.criteria import CRITERIA, CountCriterion
from srgm_core.planning.readiness.open_defects import OpenDefects
from srgm_core.reading.options import AmbiguityError, File, ReadOptions, Role
from srgm_core.reading.versions import matching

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
    "currency",
)


@contextmanager
def _about(file: File) -> Iterator[None]:
    """Name the file in an error, and drop its choices: the flags that would answer a question are the log's own."""
    try:
        yield
    except InputError as error:
        named = file.name in str(error.message)
        problem = error.message if named else msg("{name}: {problem}", name=file.name, problem=error.message)
        raise InputError(problem) from None


def set_releases(project: Project, flags: dict[str, Any]) -> list[Message]:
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


def set_cases(project: Project, flags: dict[str, Any]) -> None:
    sheet = flags.get("cases_sheet")
    column = flags.get("cases_column")
    there = [one.file for one in project.source.cases]
    files = list(flags["cases"])
    if not files and (sheet or column):
        files = list(project.source.files[:1]) if sheet else there
    if column and not files:
        raise needs("--cases-column", "--cases")
    if not files:
        return
    options = ReadOptions(sheet=sheet, columns={Role.RESULT: column} if column else {})
    if not flags["keeps_cases"] and results_of(project):  # its results give way, but not their failures
        project.change(open_before=candidate_of(project).carried_over["open_before"])
    staying = project.source.cases if flags["keeps_cases"] else unfinished_reports(project)
    kept = [one for one in staying if one.file not in files]
    with _about(files[0]) if len(files) == 1 else nullcontext():
        try:
            use_cases(project, [*kept, *(AddedFile(file, options) for file in files)])
        except AmbiguityError as question:
            asks_sheet = any("sheet" in choice.options for choice in question.choices)
            if asks_sheet or all("columns" in choice.options for choice in question.choices):
                how = msg("Name it with {flag}.", flag="--cases-sheet" if asks_sheet else "--cases-column")
                raise InputError(msg("{first} {second}", first=question.message, second=how)) from None
            raise


def set_criteria(project: Project, flags: dict[str, Any]) -> list[Message]:
    limits = {name: flags.get(criterion.option) for name, criterion in CRITERIA.items() if criterion.bounds}
    others = {name: flags.get(name) for name in ("period", "confidence", "total_cases", "fix_pace", "test_pace")}
    others["mission"] = flags.get("mission") if "criteria" in _mission_is_for(project, flags) else None
    given = {name: value for name, value in (limits | others).items() if value is not None}
    settings = checked(CriteriaSettings, asdict(project.settings.criteria) | given)
    project.settings.criteria = settings
    if flags.get("like_earlier"):
        set_like_earlier(project, True)
    for name in CRITERIA:
        if name in given or (name not in limits and flags.get(name)):
            _require_checkable(project, name)
            set_criterion(project, name, getattr(settings, name) if name in limits else True)
    if "period" in given and not settings.needs_length("after"):
        raise needs("--after", "--max-new")
    for name, criterion_flag in (("confidence", "--max-new"), ("test_pace", "--max-new"), ("fix_pace", "--max-open")):
        if name in given and not settings.are_set:
            raise needs("--" + name.replace("_", "-"), criterion_flag)
    if not (accepted := flags.get("accept")):
        return []
    settings.accepted = sorted({*settings.accepted, *accepted})
    return OpenDefects(project.reading, frozenset(accepted)).mistyped_issues


def _require_checkable(project: Project, name: str) -> None:
    """Raises `InputError` if the data cannot show whether this criterion is met."""
    flag = "--" + CRITERIA[name].option.replace("_", "-")
    if name in ("cases_run", "pass_rate") and candidate_of(project).progress is None:
        raise needs(flag, "--total-cases" if cases_of(project) else "--cases")
    if name in available_criteria(project):
        return
    if name == "pass_rate":
        problem = msg("The pass rate cannot be checked, because no test case has passed or failed yet.")
        for caution in case_progress.cautions(project):
            problem = msg("{first} {second}", first=problem, second=caution)
        raise InputError(problem)
    if not issubclass(CRITERIA[name], CountCriterion):
        raise InputError(
            msg("The files cannot show “{criterion}”. Add what is missing, or drop that criterion.", criterion=flag)
        )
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


def set_costs(project: Project, flags: dict[str, Any]) -> None:
    settings = project.settings
    targets = _mission_is_for(project, flags)
    draws_curves = "output" in flags  # a report has the reliability curve
    if flags.get("mission") is not None and not (targets or draws_curves):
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
    if draws_curves and flags.get("mission") is not None:
        changes["mission"] = flags["mission"]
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
