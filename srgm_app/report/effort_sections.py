"""The report's sections on test effort."""

from collections.abc import Iterator

from srgm_app.charts.forecast import fan_chart
from srgm_app.project import Project
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph
from srgm_app.results import assumptions
from srgm_app.results.effort import allocation, effort_clock, modules
from srgm_app.results.effort.settings_used import allocation_settings, effort_clock_settings
from srgm_core.messages import msg


def by_module(project: Project) -> Iterator[Block | None]:
    plan = allocation.Budgeting(modules.module_set(project), project.settings.effort, project.settings.release)
    yield Answer(allocation.answer(plan), allocation.outcome(plan))
    yield Headline(allocation.figures(plan))
    yield allocation.split_table(plan)
    yield Paragraph(allocation.remarks(plan))
    if plan.has_choice:
        yield allocation.chart(plan)
    yield Paragraph(list(plan.given.notes))
    yield allocation.inputs_table(plan)
    yield assumptions.table(msg("Allocation settings"), allocation_settings(plan))


def against_effort(project: Project) -> Iterator[Block | None]:
    effort_outlook = effort_clock.EffortOutlook(project)
    title, reason = effort_clock.answer(effort_outlook)
    yield Answer(title, [reason, *effort_outlook.caveats])
    yield Headline(effort_clock.figures(effort_outlook))
    fan = effort_outlook.fan()
    yield fan_chart(project.data, fan.times, fan.quantiles, effort_outlook.marks)
    yield assumptions.table(msg("Effort settings"), effort_clock_settings(effort_outlook))
