"""The report's sections on the release of least cost."""

from collections.abc import Iterator

from srgm_app.charts.release import cost_chart, smoothed_chart, typed_cost_chart
from srgm_app.project import Project
from srgm_app.project.typed import TypedModel
from srgm_app.report.blocks import Answer, Block, Headline, Paragraph
from srgm_app.results import assumptions
from srgm_app.results import typed as of_typed
from srgm_app.results.assessment import assessment_of, cost_decision, on_basis
from srgm_app.results.overview import outlook
from srgm_app.results.release import model_free, prices, warranty
from srgm_core.messages import msg
from srgm_core.planning.costs import WarrantyCosts


def costs(project: Project) -> Iterator[Block | None]:
    """The paper's example of the model-free estimate leads with that."""
    parts = [_on_the_basis(project), _model_free(project)]
    for part in reversed(parts) if project.settings.example == "model_free" else parts:
        yield from part


def _on_the_basis(project: Project) -> Iterator[Block | None]:
    decided = cost_decision(project)
    assessment = on_basis(project)
    title, sentences = prices.answer(assessment)
    yield Answer(title, sentences)
    if (pricing := assessment.pricing) is None:
        return
    yield Headline(prices.figures(pricing))
    said = [*sentences, *outlook.overview_cautions(project, assessment_of(project))]
    yield from (Paragraph([note], caution=True) for note in outlook.cautions(project, decided) if note not in said)
    yield cost_chart(pricing, prices.cheapest_name(pricing), prices.marks(pricing))
    yield prices.table(pricing)
    yield prices.lengths_table(pricing)
    if isinstance(pricing.plan.costs, WarrantyCosts):
        yield warranty.cases_table(pricing, pricing.plan.costs)
    yield assumptions.table(msg("Costs and limits"), assumptions.of_release(project, decided))


def _model_free(project: Project) -> Iterator[Block | None]:
    pricing = on_basis(project).pricing
    cheapest = pricing.cheapest_time if pricing else None
    estimate = model_free.estimate(project)
    yield Answer(*model_free.answer(project, estimate, cheapest))
    yield smoothed_chart(project.data, estimate, cheapest)


def typed_costs(project: Project) -> Iterator[Block | None]:
    typed = TypedModel(project.settings.typed)
    plan = typed.plan()
    yield Answer(*of_typed.release_answer(typed, plan))
    yield Headline(of_typed.release_figures(typed, plan))
    yield typed_cost_chart(typed.scale, plan, typed.reach)
    yield from of_typed.warranty_tables(typed, plan)
    yield assumptions.table(
        msg("Costs and limits"), assumptions.of_terms(typed.scale, typed.terms, typed.settings.costs)
    )
