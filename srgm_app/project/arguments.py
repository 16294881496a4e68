"""What was loaded and set, as the core's arguments. The results stay the same objects until that changes."""

from typing import Any

from srgm_app.project.source import AddedFile
from srgm_app.project.state import Project
from srgm_app.project.terms import defaults, given
from srgm_core.caching import cached
from srgm_core.data import FaultData
from srgm_core.forecasting.cases import Cases
from srgm_core.forecasting.team import Team, Teams
from srgm_core.messages import InputError
from srgm_core.planning.defaults import Defaults
from srgm_core.planning.readiness.candidate import Candidate, release_candidate
from srgm_core.planning.readiness.criteria import CRITERIA, ExitCriteria
from srgm_core.planning.readiness.lineage import Lineage, lineage_of
from srgm_core.planning.readiness.progress import ReadCases, cases_beside_counts, progress_of, read_cases
from srgm_core.reading.cases.results import Results
from srgm_core.reading.result import Reading


def defaults_of(project: Project) -> Defaults:
    return defaults(project.data, project.settings.release)


def horizon_of(project: Project) -> float:
    return project.data.end + given(project.settings.simulation.horizon, defaults_of(project).horizon)


def candidate_of(project: Project) -> Candidate:
    settings = project.settings
    cases = _cases_if_readable(project)
    progress = progress_of(project.data, cases, settings.criteria.total_cases) if cases else None
    known_issues = settings.criteria.accepted
    return release_candidate(
        project.reading, releases_of(project), progress, known_issues, settings.release.field_ratio, cases
    )


def releases_of(project: Project) -> Lineage:
    """Raises `InputError` if an added file cannot be read."""
    settings = project.settings.history
    added = {file.release_name: file.reading for file in project.source.added}
    return lineage_of(project.reading, added, settings.dates, settings.times, settings.left_out)


def cases_of(project: Project, files: tuple[AddedFile, ...] | None = None) -> ReadCases | None:
    """Its cases, or those in these files. Raises `InputError` if they cannot be read, as when today is before them."""
    files = project.source.cases if files is None else files
    return cases_in(project.reading, files, project.settings.criteria.total_cases)


def _cases_if_readable(project: Project) -> ReadCases | None:
    return _readable_cases(project.reading, project.source.cases, project.settings.criteria.total_cases)


@cached
def cases_in(reading: Reading, added: tuple[AddedFile, ...], total: int | None) -> ReadCases | None:
    if not added:
        return cases_beside_counts(reading, total)
    return read_cases(reading, [(one.file, one.options) for one in added], total)


@cached
def _readable_cases(reading: Reading, added: tuple[AddedFile, ...], total: int | None) -> ReadCases | None:
    try:
        return cases_in(reading, added, total)
    except InputError:
        return None


def results_of(project: Project) -> Results | None:
    """The test results, where files that can be read list each case."""
    cases = _cases_if_readable(project)
    return cases.results if cases else None


def data_with_effort(project: Project) -> FaultData:
    """Where the history has no effort of its own, the test cases run serve as that."""
    cases = _cases_if_readable(project) if project.data.effort is None else None
    return cached(Cases.as_effort)(cases, project.data) if cases else project.data


def criteria_of(project: Project) -> ExitCriteria:
    settings = project.settings.criteria
    limits: dict[str, Any] = {}
    for name in settings.ticked:
        criterion = CRITERIA[name]
        limits[criterion.option] = getattr(settings, name) if criterion.bounds else True
    mission = given(settings.mission, defaults_of(project).mission)
    return ExitCriteria(
        **limits,
        like_earlier=settings.like_earlier,
        after=settings.period,
        mission=mission,
        confidence=settings.confidence,
    )


def what_if_teams(project: Project) -> Teams:
    settings = project.settings.criteria
    return Teams(Team(settings.test_pace), Team(settings.fix_pace))
