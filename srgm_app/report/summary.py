"""The report's first two pages, which stand alone. Every list on them is cut to a length that fits."""

from collections.abc import Iterator

from srgm_app.project import Project
from srgm_app.report.blocks import Answer, Approval, Block, Headline, Opinion, Paragraph, Points
from srgm_app.results.data import newer_export
from srgm_app.results.overview import criteria, levers, open_defects, outlook, record
from srgm_app.results.overview.answer import OverviewAnswer, overview_answer
from srgm_app.results.overview.outlook_chart import outlook_chart
from srgm_app.results.progress import case_progress
from srgm_app.results.tables import Figure, first_few
from srgm_core.messages import msg
from srgm_core.planning.readiness.candidate import Candidate

MOST_CAUTIONS = 2
MOST_ROWS = 5
_MOST_FAILED = 3
_LONGEST_NAME = 60


def first_pages(project: Project) -> Iterator[Block | None]:
    answer = overview_answer(project)
    assessment = answer.assessment
    candidate = assessment.candidate
    yield Answer(answer.title, answer.sentences, answer.look)
    yield Headline(_standing(candidate))
    yield criteria.table(assessment.checklist) if assessment.checklist else record.table(assessment.comparison)
    if options := levers.options(assessment):
        yield Points(options.question, options.changes)
    yield _what_moved(project, answer)
    yield from _cautions(project, answer)
    yield Opinion(msg("The QA lead's opinion"), project.settings.opinion)
    yield Approval([msg("Prepared by"), msg("Reviewed by"), msg("Approved by")], [msg("Signature"), msg("Date")])
    if progress := candidate.progress:
        yield case_progress.chart(project)
        if failed := [name[:_LONGEST_NAME] for name in progress.cases.failed]:
            yield Paragraph([msg("Failed tests: {names}.", names=first_few(failed, _MOST_FAILED))])
    else:
        yield outlook_chart(project, answer)
    yield from (table.shortened(MOST_ROWS) for table in open_defects.tables(candidate.open_defects))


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


def _what_moved(project: Project, answer: OverviewAnswer) -> Points | None:
    changes = [
        msg("{name}: {now} ({before})", name=figure.label, now=figure.value, before=figure.detail)
        for figure in newer_export.figures(project, answer)
        if figure.detail
    ]
    changes += newer_export.sentences(project, answer)
    return Points(msg("Since the last export"), changes) if changes else None


def _cautions(project: Project, answer: OverviewAnswer) -> Iterator[Paragraph]:
    cautions = outlook.overview_cautions(project, answer)
    if len(cautions) > MOST_CAUTIONS:
        cautions = [*cautions[:MOST_CAUTIONS], msg("The appendix has further cautions.")]
    return (Paragraph([caution], caution=True) for caution in cautions)
