"""Test progress: the cases left, when they will be done, and what they will find."""

from contextlib import suppress
from dataclasses import dataclass

from srgm_app.project import Project
from srgm_app.results.tables import Figure, count_figure
from srgm_app.text import estimate, moment
from srgm_core.forecasting.cases import Cases
from srgm_core.forecasting.counts import CountDistribution
from srgm_core.messages import InputError, Message, msg

_STALE = 0.1  # of the history, since the last entry


@dataclass(frozen=True, eq=False)
class Progress:
    project: Project
    cases: Cases
    total: float

    @property
    def left(self) -> float:
        return max(self.total - self.cases.done, 0)

    @property
    def finish(self) -> float | None:
        return self.time_of(1)

    def time_of(self, share: float) -> float | None:
        """When this share of all cases is run, at the recent pace. None if no case was run lately."""
        today = self.project.data.end
        pace = self.cases.pace(self.cases.last_entry or today)
        return today + max(share * self.total - self.cases.done, 0) / pace if pace else None

    @property
    def defects(self) -> CountDistribution | None:
        """That the cases left will find. None where too few have been run to say."""

        def work_out() -> CountDistribution | None:
            with suppress(InputError):
                return self.cases.defects_in(self.project.data, self.left)
            return None

        return self.project.analysis.once((self.cases, self.left), work_out)


def progress(project: Project) -> Progress | None:
    """None unless the cases run and their total are known."""
    with suppress(InputError):
        if cases := project.cases:
            total = project.settings.criteria.total_cases or (0 if cases.planned is None else cases.planned.sum())
            return Progress(project, cases, float(total)) if total else None
    return None


def stands(found: Progress) -> Message:
    return msg("{done} of {total}", done=round(found.cases.done), total=round(found.total))


def figures(found: Progress) -> list[Figure]:
    data, cases, against_plan = found.project.data, found.cases, None
    if (due := cases.planned_by(data.end)) is not None:
        behind = round(float(due) - cases.done)
        against_plan = msg("{count} behind the plan", count=behind) if behind > 0 else msg("On plan or ahead")
    shown = [Figure(msg("Cases run"), stands(found), against_plan)]
    if found.left:
        when = msg("None run lately") if found.finish is None else estimate(data, found.finish)
        shown.append(Figure(msg("All cases run by"), when, msg("At the recent pace")))
        if found.defects:
            label = msg("Defects in the {count} cases left", count=round(found.left))
            shown.append(count_figure(label, found.defects, beside=msg("From the defects per case so far")))
    return shown


def cautions(project: Project) -> list[Message]:
    try:
        cases, data = project.cases, project.data
    except InputError as error:
        return [error.message] if project.source.cases or "cases_run" in project.settings.criteria.ticked else []
    if cases and progress(project) and data.end - cases.last_entry > _STALE * data.end:
        return [msg("The cases run are entered only up to {when}.", when=moment(data, cases.last_entry))]
    return []
