"""This release beside the earlier ones."""

from dataclasses import replace

import numpy as np

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, defaults_of, releases_of
from srgm_app.project.state import MIN_FAULTS_TO_LOAD
from srgm_app.project.terms import cost_terms
from srgm_app.results.tables import Column, Figure, Table
from srgm_app.text import duration, moment
from srgm_core.caching import cached
from srgm_core.forecasting.earlier import MOST
from srgm_core.forecasting.hindcast import Hindcast, hindcast
from srgm_core.messages import Message, msg, msg_n
from srgm_core.planning.readiness.cost_decision import CostDecision
from srgm_core.planning.readiness.lineage import Lineage, Release
from srgm_core.planning.release.risk import priced_ratio
from srgm_core.planning.release.verdict import MIN_FAULTS

HOW_TO_ADD = msg(
    "Export the log with its version column and without a filter on it, or add each earlier release's own file."
)
_COMPARED = 8
_ALIKE = 1.2  # times more or fewer than the earlier releases' median


def choices(project: Project) -> list[str]:
    """The releases that have enough defects to be chosen, the likeliest current one first."""
    versions = project.reading.versions
    if versions is None or not (versions.several or project.reading.release):
        return []
    return [name for name in versions.likeliest_first if len(versions.found[name]) >= MIN_FAULTS_TO_LOAD]


def pooled_note(project: Project) -> Message | None:
    """A caution for several releases that are counted as one, unless the user has said that this is meant."""
    reading = project.reading
    options = project.source.options
    versions = project.reading.versions
    if versions is None or options.release is not None or not (names := choices(project)):
        return None
    if any(values and reading.table.column_named(name) == versions.column for name, values in options.filters.items()):
        return None
    return msg(
        "“{column}” names {count} releases, and all are counted together. That is misleading, unless they"
        " are builds of one release. The current release seems to be {name}.",
        column=versions.column,
        count=len(versions.found),
        name=names[0],
    )


def title(release: Release) -> Message:
    return msg("{name}", name=release.name) if release.name else msg("This release")


def when(release: Release) -> Message | None:
    if release.day:
        return msg("{date}", date=release.day)
    return None if release.released_at is None else moment(release.data, release.released_at)


def shipped_title(lineage: Lineage) -> Message:
    return msg("{name} shipped on {when}", name=title(lineage.own), when=when(lineage.own))


def shipped_sentences(lineage: Lineage) -> list[Message]:
    before = _found_before_release(lineage.own)
    return [
        msg(
            "Defects found before release: {before}; since: {after}.",
            before=before,
            after=lineage.data.total - before,
        ),
        msg("The forecast is of those still to come. If it has not shipped, change its date."),
    ]


def since_release_figure(project: Project) -> Figure:
    own = releases_of(project).own
    length = duration(own.data, own.data.end - (own.released_at or 0))
    return Figure(
        msg("Found since release"), own.data.total - _found_before_release(own), msg("In {length}", length=length)
    )


def can_replay(project: Project) -> bool:
    return releases_of(project).shipped and _found_before_release(releases_of(project).own) >= MIN_FAULTS_TO_LOAD


def ratio_with_source(decided: CostDecision) -> Message:
    ratio = decided.terms.costs.field_ratio
    if decided.candidate.typed_field_ratio:
        return msg("{value} (typed)", value=ratio)
    if decided.candidate.learnt_field:
        return msg("{value} (estimated from earlier releases)", value=ratio)
    return msg("{value} (default)", value=ratio)


def learnt_ratio(project: Project) -> float | None:
    """The ratio of field to test that the earlier releases give, over the warranty or the life that is priced."""
    field = candidate_of(project).learnt_field
    if field is None:
        return None
    # Only the lengths matter, so a price that cannot be used yet does not hide the ratio.
    lengths = replace(project.settings.release, per_time=None, fix_in_field=None, fix_in_test=None)
    lengths.life = lengths.life or None
    return priced_ratio(field, cost_terms(project.data, lengths).costs)


def compared(lineage: Lineage, *, at_release: bool, most: int = _COMPARED, least: int = MIN_FAULTS) -> list[Release]:
    """The latest releases before this one that can be aligned. Very small ones count only if there are no others."""
    usable = [release for release in lineage.before if release.released_at is not None or not at_release]
    sizeable = [release for release in usable if release.data.total >= least]
    return (sizeable or usable)[-most:]


def can_align_at_release(lineage: Lineage) -> bool:
    return lineage.own.released_at is not None and bool(compared(lineage, at_release=True))


def comparison(project: Project) -> tuple[Message, list[Message]]:
    """One sentence on how this release compares, and the figures behind it."""
    lineage = releases_of(project)
    data = project.data
    if not lineage.before:
        if choices(project) and not project.reading.release:
            return msg("Choose a release to compare"), [msg("The others in the log then become its earlier releases.")]
        return msg("No earlier release yet"), [msg("Earlier releases sharpen the forecast."), HOW_TO_ADD]
    at_release = can_align_at_release(lineage)

    def origin(release: Release) -> float:
        return (release.released_at or 0) if at_release else 0

    since = data.end - origin(lineage.own)
    points = {
        release: origin(release) + since * data.unit.in_units_of(release.data.unit)
        for release in compared(lineage, at_release=at_release)
    }
    reached = {release: time for release, time in points.items() if time <= release.data.end} or points
    counts = [int(release.data.found_by(time)) for release, time in reached.items()]
    name = title(lineage.own)
    typical = float(np.median(counts))
    length = duration(data, abs(since))
    if data.total > _ALIKE * typical:
        answer = msg("{name} has had more defects than was typical at this point", name=name)
    elif _ALIKE * data.total < typical:
        answer = msg("{name} has had fewer defects than was typical at this point", name=name)
    else:
        answer = msg("{name} has had about as many defects as earlier releases at this point", name=name)
    if not at_release:
        point = msg("{length} after its first defect", length=length)
    elif since < 0:
        point = msg("{length} before release", length=length)
    elif since > 0:
        point = msg("{length} after release", length=length)
    else:
        point = msg("On release day")
    figures = msg_n(
        "{point}, it has {count}. {names} had {usual}.",
        "{point}, it has {count}. {names} had {low} to {high}, and typically {usual}.",
        len(counts),
        point=point,
        names=[release.name for release in reached],
        count=data.total,
        usual=round(typical),
        low=min(counts),
        high=max(counts),
    )
    sentences = [figures]
    if not at_release:
        sentences.append(msg("With its own release date and theirs, the forecast learns much more from them."))
    return answer, sentences


def releases_table(project: Project) -> Table:
    lineage = releases_of(project)
    rows = []
    for release in (lineage.own, *reversed(lineage.earlier)):
        data = release.data
        at = release.released_at
        before = None if at is None else _found_before_release(release)
        after = None if at is None or at >= data.end else data.total - _found_before_release(release)
        stop = (at or 0) + _window(project) * project.data.unit.in_units_of(data.unit)
        soon = (
            int(data.found_by(stop)) - _found_before_release(release) if at is not None and stop <= data.end else None
        )
        rows.append((title(release), when(release), data.total, before, soon, after, after and after / data.total))
    columns = [
        Column(msg("Release")),
        Column(msg("Date")),
        Column(msg("Defects"), 0),
        Column(msg("Before release"), 0),
        Column(msg("In the next {length}", length=duration(project.data, _window(project))), 0),
        Column(msg("Since release"), 0),
        Column(msg("Let through"), 0, msg("The share of its defects so far that came after release."), percent=True),
    ]
    return Table(msg("Before and after release"), columns, rows)


def hindcasts(project: Project) -> list[tuple[Release, Hindcast]]:
    """Each earlier release as it would have been forecast on its release day, from those before it. Latest first."""
    return _hindcasts(releases_of(project), _window(project))


@cached
def _hindcasts(lineage: Lineage, length: float) -> list[tuple[Release, Hindcast]]:
    results = []
    for index, release in list(enumerate(lineage.earlier))[-MOST:]:
        before = [earlier.past for earlier in lineage.earlier[:index]]
        if made := hindcast(release.past, before, length * lineage.data.unit.in_units_of(release.data.unit)):
            results.append((release, made))
    return results[::-1]


def hindcast_summary(project: Project) -> Message:
    made = [result for _, result in hindcasts(project)]
    if not made:
        return msg("This needs an earlier release with a date, at least 5 defects before it, and some time since.")
    return msg(
        "For {held} of {count} earlier releases, the real count fell inside the 90% interval of a "
        "forecast made on release day.",
        held=sum(result.held for result in made),
        count=len(made),
    )


def hindcast_table(project: Project) -> Table:
    rows = []
    for release, made in hindcasts(project):
        low, middle, high = made.quantiles[::2].tolist()
        if made.held:
            result = msg("Held")
        elif made.came > high:
            result = msg("More came")
        else:
            result = msg("Fewer came")
        rows.append((release.name, duration(release.data, made.length), middle, low, high, made.came, result))
    columns = [
        Column(msg("Release")),
        Column(msg("Within")),
        Column(msg("Forecast"), 0),
        Column(msg("Low (5%)"), 0),
        Column(msg("High (95%)"), 0),
        Column(msg("What came"), 0),
        Column(msg("90% interval")),
    ]
    return Table(msg("Forecasts on release day"), columns, rows)


def _found_before_release(release: Release) -> int:
    return int(release.data.found_by(release.released_at or 0))


def _window(project: Project) -> float:
    """The first stretch after a release: 90 days, or on a clock without days three default periods."""
    per_day = project.data.unit.per_day
    return float(round(90 * per_day)) if per_day else 3 * defaults_of(project).period
