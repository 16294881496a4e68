"""The report's first page, which stands alone. Every list on it is cut to a length that fits."""

from collections.abc import Iterator

from srgm_app.project import Project
from srgm_app.report.blocks import Answer, Approval, Block, Headline, Opinion, Paragraph, Points
from srgm_app.results.assessment import assessment_of
from srgm_app.results.data import meanings
from srgm_app.results.defects import densities
from srgm_app.results.overview import answer, criteria, levers, record
from srgm_app.results.overview.outlook_chart import outlook_chart
from srgm_app.results.progress import case_progress
from srgm_app.results.tables import Figure
from srgm_core.messages import msg
from srgm_core.planning.readiness.candidate import Candidate

_CHART_HEIGHT = 290  # pixels


def first_page(project: Project) -> Iterator[Block | None]:
    assessment = assessment_of(project)
    title, sentences = answer.headline(project, assessment)
    if assessment.status != "shipped":
        sentences += meanings.condition_sentences(project.reading, assessment.conditions)
    yield Answer(title, sentences, assessment.status)
    yield Headline(_standing(assessment.candidate))
    yield criteria.table(assessment.checklist) if assessment.checklist else record.table(assessment.comparison)
    yield outlook_chart(project, assessment).update_layout(height=_CHART_HEIGHT)
    if lines := levers.way_forward(assessment):
        yield Points(msg("The way forward"), lines)
    if off_target := densities.off_target(project):
        yield Paragraph([off_target], caution=True)
    yield Opinion(msg("The QA lead's opinion"), project.settings.opinion)
    yield Approval([msg("Prepared by"), msg("Reviewed by"), msg("Approved by")], [msg("Signature"), msg("Date")])


def _standing(candidate: Candidate) -> list[Figure]:
    """Today's counts. None of them is a forecast, so none brings a date of its own."""
    still_open = candidate.open_defects
    figures = [Figure(msg("Defects found"), candidate.data.total)]
    if still_open.count is not None:
        figures.append(Figure(msg("Open defects"), still_open.count))
    if still_open.knows_blockers:
        known = len(still_open.severe) - len(still_open.blockers)
        among_them = msg("Known issues among them: {count}", count=known) if known else None
        figures.append(Figure(msg("Open severe defects"), len(still_open.severe), among_them))
    if progress := candidate.progress:
        figures.append(Figure(msg("Test cases run"), case_progress.stands(progress)))
        if progress.pass_rate is not None:
            figures.append(Figure(progress.cases.pass_rate_name, case_progress.pass_rate_text(progress.pass_rate)))
    return figures
