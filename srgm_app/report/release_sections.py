"""The report's sections on the release of least cost."""

from collections.abc import Iterator

from srgm_app.charts.release import cost_chart, smoothed_chart
from srgm_app.charts.typed import typed_cost_chart
from srgm_app.project import Project
from srgm_app.project.typed import TypedModel
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph
from srgm_app.results import assumptions
from srgm_app.results import typed as of_typed
from srgm_app.results.assessment import cost_decision, on_basis
from srgm_app.results.overview import outlook
from srgm_app.results.overview.answer import overview_answer
from srgm_app.results.release import model_free, prices, release_figures
from srgm_core.messages import msg
from srgm_core.planning.costs import WarrantyCosts


def costs(project: Project) -> Iterator[Block | None]:
    decided = cost_decision(project)
    assessment = on_basis(project)
    if (pricing := assessment.pricing) is None:
        yield Paragraph([prices.why_none(decided)])
        return
    answer = prices.headline(assessment)
    yield Answer(answer.title, answer.sentences, answer.state)
    yield Headline(prices.figures(pricing))
    already_shown = outlook.overview_cautions(project, overview_answer(project))
    cautions = [caution for caution in outlook.cautions(project, decided) if caution not in answer.sentences]
    yield from (Paragraph([caution], caution=True) for caution in cautions if caution not in already_shown)
    yield cost_chart(pricing, prices.cheapest_name(pricing), prices.marks(pricing))
    yield prices.table(pricing)
    yield prices.lengths_table(pricing)
    if isinstance(pricing.plan.costs, WarrantyCosts):
        yield release_figures.cases_table(pricing, pricing.plan.costs)
    if pricing.is_firm:
        estimate = model_free.estimate(project)
        yield Paragraph(model_free.sentences(project.data, estimate, pricing.plan.time))
        yield smoothed_chart(project.data, estimate, pricing.plan.time)


def typed_costs(project: Project) -> Iterator[Block | None]:
    typed = TypedModel(project.settings.typed)
    plan = typed.plan()
    yield Answer(*of_typed.release_answer(typed, plan))
    yield Headline(of_typed.release_figures(typed, plan))
    yield typed_cost_chart(typed.scale, plan, typed.reach)
    if isinstance(plan.costs, WarrantyCosts):
        yield from (of_typed.cases_table(typed, plan.costs), of_typed.optimum_table(typed, plan.costs))
    yield assumptions.table(
        msg("Costs and limits"), assumptions.of_terms(typed.scale, typed.terms, typed.settings.costs)
    )
