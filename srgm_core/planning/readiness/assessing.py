"""`assess`, the library's way in. It checks a caller's arguments, and builds the candidate from them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import cast

from srgm_core.checks import non_negative, positive, whole
from srgm_core.clock import as_date, time_of
from srgm_core.data import FaultData
from srgm_core.forecasting.team import Team, Teams
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning import ranges
from srgm_core.planning.costs import Costs, CostTerms, LifeCycleCosts, WarrantyCosts
from srgm_core.planning.defaults import defaults_for
from srgm_core.planning.readiness.assessment import Assessment, assess_candidate
from srgm_core.planning.readiness.candidate import release_candidate
from srgm_core.planning.readiness.criteria import ExitCriteria
from srgm_core.planning.readiness.lineage import WHOLE_LOG, Lineage, lineage_of, other_releases
from srgm_core.planning.readiness.progress import ReadCases, cases_beside_counts, progress_of, read_cases
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.reader import Readable
from srgm_core.reading.result import Reading
from srgm_core.reading.versions import matching


def assess(
    reading: Reading,
    criteria: ExitCriteria | None = None,
    *,
    release_date: date | float | None = None,
    release_dates: Mapping[str, date | float] | None = None,
    earlier: Mapping[str, Reading] | None = None,
    without: Iterable[str] = (),
    cases: Readable | Sequence[Readable] | None = None,
    cases_sheet: str | None = None,
    cases_column: str | None = None,
    total_cases: int | None = None,
    known_issues: Iterable[str] = (),
    field_ratio: float | None = None,
    costs: Costs | None = None,
    deadline: date | float | None = None,
    fix_pace: float = 1,
    test_pace: float = 1,
) -> Assessment:
    """Say whether a release is ready, as the dashboard and the commands do. docs/reference/criteria.md has the rules.

    Args:
        reading: The result of `read`. With `release=`, the log's other releases are drawn on.
        criteria: What must hold. Without criteria the answer rests on `costs`, and with neither it is never "ready".
        release_date: When this release is to ship, or shipped. For data without dates, a time.
        release_dates: The same for any release, by name.
        earlier, without: Earlier releases from other files, by name; and the names of those not to draw on.
        cases, total_cases: The test results, a list of such files, or a daily tally; and how many cases there are.
        cases_sheet, cases_column: Their sheet, and their column of results, where those are not found.
        known_issues: The ids of open severe defects that may ship.
        field_ratio: How many defects the field finds for each that testing would. By default it is learnt, or 1.
        costs, deadline: `WarrantyCosts` or `LifeCycleCosts`, and the latest release.
        fix_pace, test_pace: Multiples of the recent pace, for `.what_if` alone.

    Returns:
        An `Assessment`, which prints its reason and its criteria. `help` on it explains its fields.

    >>> import pandas as pd
    >>> import srgm_core as srgm
    >>> days = pd.date_range("2026-03-02", periods=30)
    >>> log = pd.DataFrame({"Created": days, "Status": "Closed", "Priority": "Minor"})
    >>> log.loc[0, ["Status", "Priority"]] = "Open", "Blocker"
    >>> answer = srgm.assess(srgm.read(log), srgm.ExitCriteria(max_open=5))
    >>> answer.ready, [(check.name, check.met) for check in answer.checks]
    (False, [('open_defects', True), ('open_severe', False)])
    """
    criteria = ExitCriteria() if criteria is None else criteria
    _require(reading, Reading, msg("Give the result of read itself, and not its data."))
    _require(criteria, ExitCriteria, msg("Give the criteria as ExitCriteria(...)."))
    lineage = _lineage(reading, release_date, release_dates or {}, earlier or {}, without)
    if total_cases is not None:
        whole(total_cases, msg("number of test cases"), *map(int, ranges.TOTAL_CASES))
    tests = _cases(reading, cases, cases_sheet, cases_column, total_cases)
    progress = progress_of(reading.data, tests, total_cases) if tests else None
    terms = _terms(reading.data, costs, deadline)
    if field_ratio is None:
        field_ratio = terms.costs.given_field_ratio
    if field_ratio is not None:
        positive(field_ratio, msg("ratio of field to test"))
    candidate = release_candidate(reading, lineage, progress, _names(known_issues), field_ratio, tests)
    teams = Teams(Team(positive(test_pace, msg("pace"))), Team(positive(fix_pace, msg("pace"))))
    answer = assess_candidate(candidate, criteria, terms, teams)
    if costs is not None:
        _ = answer.on_costs  # costs that cannot be used raise here, and not when a result is first read
    return answer


def _require(value: object, kind: type | tuple[type, ...], remedy: Message) -> None:
    if not isinstance(value, kind):
        problem = msg("A value of type {kind} cannot be used here.", kind=type(value).__name__)
        raise InputError(msg("{first} {second}", first=problem, second=remedy))


def _names(given: Iterable[str]) -> list[str]:
    """The names as a list. A single name may be given in place of a list."""
    return [given] if isinstance(given, str) else [str(name) for name in given]


def _lineage(
    reading: Reading,
    release_date: date | float | None,
    release_dates: Mapping[str, date | float],
    earlier: Mapping[str, Reading],
    without: Iterable[str],
) -> Lineage:
    for other in earlier.values():
        _require(other, Reading, msg("Give the result of read itself, and not its data."))
        other.data.unit.in_units_of(reading.data.unit)  # raises if the units do not convert
    own = reading.release or WHOLE_LOG
    histories = {name: other.data for name, other in other_releases(reading, earlier).items()} | {own: reading.data}
    moments = {matching(str(name), list(histories)): moment for name, moment in release_dates.items()}
    moments.pop(None, None)  # a list of releases may well have some without defects
    if release_dates and not moments:
        raise InputError(msg("release_dates names none of the releases. Choose one in read(), or give release_date."))
    if release_date is not None:
        moments[own] = release_date
    dates = {}
    times = {}
    for name in histories.keys() & moments.keys():
        if histories[name].calendar:
            dates[name] = _day(moments[name])
        else:
            times[name] = _time(moments[name])
    others = [name for name in histories if name != own]
    left_out = [_other_release(name, others) for name in _names(without)]
    return lineage_of(reading, earlier, dates, times, left_out)


def _other_release(name: str, known: list[str]) -> str:
    if (match := matching(name, known)) is None:
        raise InputError(msg("There is no other release “{name}”. Choose from {names}.", name=name, names=known))
    return match


def _cases(
    reading: Reading,
    sources: Readable | Sequence[Readable] | None,
    sheet: str | None,
    column: str | None,
    total: int | None,
) -> ReadCases | None:
    if sources is not None:
        options = ReadOptions(sheet=sheet, columns={Role.RESULT: column} if column else {})
        several = sources if isinstance(sources, list | tuple) else [sources]
        if not several:
            raise InputError(msg("The list of test results is empty. Give at least one file."))
        return read_cases(reading, [(cast(Readable, source), options) for source in several], total)
    try:
        return cases_beside_counts(reading, total)
    except InputError:  # nobody asked for these columns, and a criterion that needs them is then not met
        return None


def _terms(data: FaultData, costs: Costs | None, deadline: date | float | None) -> CostTerms:
    latest = None
    if deadline is not None:
        latest = time_of(_day(deadline), data.calendar) if data.calendar else _time(deadline)
    if costs is None:
        defaults = defaults_for(data)
        costs = WarrantyCosts(
            per_time=defaults.per_time, fix_in_field=defaults.fix_in_field, warranty=defaults.warranty
        )
        return CostTerms(costs, deadline=latest, default_costs=True)
    _require(costs, (WarrantyCosts, LifeCycleCosts), msg("Give the costs as WarrantyCosts or LifeCycleCosts."))
    return CostTerms(costs, deadline=latest)


def _day(value: object) -> date:
    if (day := as_date(value)) is None:
        raise InputError(msg("“{value}” is no date. These data have dates, so give one.", value=str(value)))
    return day


def _time(value: date | float) -> float:
    return non_negative(time_of(value, None), msg("release time"))
