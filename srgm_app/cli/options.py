"""The commands' flags. Nothing heavy is imported here, so that `--help` is instant."""

from collections.abc import Callable
from typing import Any

import click

from srgm_app.cli.help import topic
from srgm_app.trackers import KINDS

_DAY = click.DateTime(["%Y-%m-%d"])


def _speak(_context: click.Context, _flag: click.Parameter, code: str) -> None:
    from srgm_app.text import language

    language.set(code)


def _number(*names: str, help: str, **more: Any) -> Callable[[Any], Any]:
    return click.option(*names, type=float, metavar="NUMBER", help=help, **more)


def _count(flag: str, help: str) -> Callable[[Any], Any]:
    return click.option(flag, type=click.IntRange(0), metavar="N", help=help)


printing = topic(
    "Output",
    click.option(
        "--lang",
        type=click.Choice(["en", "ja"]),
        default="en",
        callback=_speak,
        expose_value=False,
        help="The language of the output.",
    ),
    click.option("--json", "as_json", is_flag=True, help="Print strict JSON."),
)
fetching = topic(
    "The tracker",
    click.argument("kind", type=click.Choice(list(KINDS), case_sensitive=False)),
    click.argument("address"),
    click.option("--project", required=True, metavar="NAME", help="Its key, its identifier, or OWNER/REPOSITORY."),
    click.option(
        "--query",
        default="",
        help="Only these issues: JQL for Jira, WIQL for Azure DevOps, or else the API's name=value&name=value.",
    ),
    click.option("-o", "--output", required=True, metavar="FILE", help="The JSON file to write."),
    click.option("--titles/--no-titles", default=True, help="Whether to save the issues' free text."),
    click.option(
        "--timeout",
        type=click.FloatRange(0.01, 3600),
        default=60,
        metavar="SECONDS",
        help="For each reply.  [default: 60]",
    ),
    printing,
)
reading = topic(
    "Reading the files",
    click.argument("files", nargs=-1, required=True),
    click.option("--sheet", help="The workbook's sheet."),
    click.option("--form", type=click.Choice(["log", "counts", "times"]), help="What the table holds."),
    click.option("--date-column", metavar="NAME", help="The column with the date found."),
    click.option("--count-column", metavar="NAME", help="The column with the number of defects."),
    click.option("--day-first/--month-first", default=None, help="How to read 01/02/2024."),
    click.option("--cumulative/--not-cumulative", default=None, help="Running totals or failure times, or not."),
    click.option("--keep", type=click.Choice(["defects", "all"]), help="'all' also counts tasks and rejected reports."),
    click.option(
        "--filter", "filters", multiple=True, metavar="COLUMN=VALUE", help="Count only these rows. Repeatable."
    ),
    click.option("--release", metavar="NAME", help="Count only this release, and learn from those before it."),
    click.option("--start", type=_DAY, metavar="YYYY-MM-DD", help="The start of testing."),
    click.option("--end", type=_DAY, metavar="YYYY-MM-DD", help="The end of observation: today."),
    click.option(
        "--means", multiple=True, metavar="SENSE=VALUE", help="What a value means, as in closed=Shipped. Repeatable."
    ),
    click.option("--confirm", multiple=True, metavar="GUESS", help="Say that a guess is right. Repeatable."),
    click.option("--set", "more", multiple=True, metavar="OPTION=VALUE", help="Any other reading option. Repeatable."),
    click.option(
        "--newer", multiple=True, metavar="FILE", help="A later export, read under the same choices. Repeatable."
    ),
    printing,
)

releases = topic(
    "Releases and their dates",
    click.option("--release-date", metavar="DATE|TIME", help="When this release shipped or is to ship."),
    click.option("--release-dates", metavar="FILE", help="A table of releases and their dates."),
    click.option("--earlier", multiple=True, metavar="FILE", help="An earlier release's own file. Repeatable."),
    click.option("--without", multiple=True, metavar="NAME", help="Leave out this earlier release. Repeatable."),
    _number("--field-ratio", help="Defects in the field for each that testing would find.  [default: estimated, or 1]"),
)
_missions = _number("--mission", "missions", multiple=True, help="The length that reliability is over. Repeatable.")
_fit_terms = topic(
    "One model",
    click.option("--method", type=click.Choice(["ml", "ls"]), help="Maximum likelihood (default) or least squares."),
    click.option("--fix", multiple=True, metavar="NAME=VALUE", help="Hold a parameter of --model. Repeatable."),
    click.option("--hard-share", metavar="NUMBER|log", help="The share of hard defects in the two-class models."),
)
fitting = topic(
    "Models",
    click.option("--model", "names", multiple=True, metavar="NAME", help="Only this model. Repeatable."),
    _fit_terms,
    click.option("--at", multiple=True, metavar="DATE|TIME", help="Give MTBF and reliability then. Repeatable."),
    _missions,
    click.option("--covariates", is_flag=True, help="Also fit the table's measures of testing, chosen by AIC."),
    click.option("--covariate", multiple=True, metavar="COLUMN", help="Fit just this measure. Repeatable."),
    click.option("--link", type=click.Choice(["logit", "probit", "cloglog"]), help="Their link.  [default: by AIC]"),
    click.option(
        "--planned", multiple=True, metavar="COLUMN=N,N,...", help="A measure in the coming periods. Repeatable."
    ),
    click.option("--phase-type", is_flag=True, help="Also fit the phase-type model."),
    click.option("--phases", type=click.IntRange(1, 10), help="Its number of phases.  [default: by AIC]"),
    click.option("--gaps", is_flag=True, help="Also fit Jelinski-Moranda and geometric to failure times."),
)
forecasting = topic(
    "The forecast", _number("--within", multiple=True, help="How far ahead, in the data's time unit. Repeatable.")
)
output = click.option(
    "-o", "--output", default="srgm-report.html", show_default=True, help="A name that ends in .html, .xlsx or .json."
)
full = click.option("--full", is_flag=True, help="Add the history, the data, and every page on growth models.")
_prices = topic(
    "Costs and limits",
    _number("--testing-cost", "per_time", help="The cost of one time unit of testing."),
    _number("--field-fix-cost", "fix_in_field", help="The cost of a fix after release."),
    _number("--fixed-cost", "fixed", help="What testing costs whenever you release."),
    click.option(
        "--growth-continues/--growth-stops", default=None, help="Whether fixes under warranty lower the rate."
    ),
    click.option("--from-today/--allow-past", default=None, help="Whether the release must be today or later."),
    _number("--warranty", help="The warranty's length, in the data's time unit."),
    _number("--warranty-sd", help="Its standard deviation."),
    _number("--life", help="Price the life cycle instead: from the start of testing to the end of support."),
    _number("--test-fix-cost", "fix_in_test", help="The cost of a fix in testing, over the life cycle."),
    click.option("--deadline", metavar="DATE|TIME", help="The latest release: YYYY-MM-DD, or without dates a time."),
    _number("--reliability", help="Wait for this chance of no failure in a mission."),
)
costs = topic(
    "Costs and limits",
    _prices,
    click.option("--currency", metavar="NAME", help="What the costs are in, such as JPY. It is only a label."),
    _number("--mission", help="The length of use that reliability is over, in a report's curve too."),
    _number("--severe-fix-cost", "severe_fix_in_field", help="The cost of a severe fix after release, if it differs."),
    _number("--open-defect-cost", "per_open_defect", help="The cost of each known defect shipped open.  [default: 0]"),
    topic("One model", click.option("--model", "pinned", metavar="NAME", help="Plan on it, not on the forecast.")),
    _fit_terms,
)
model_free = topic(
    "Model-free estimate",
    click.option(
        "--model-free", "predictor", type=click.Choice(["ensemble", "series", "network"]), help="Add that estimate."
    ),
)
typed = topic(
    "The curve",
    click.argument("model"),
    click.argument("params", nargs=-1),
    click.option("--unit", help="Such as day, month or hour.  [default: day]"),
    _number("--today", help="The time now.  [default: 0]"),
    _number("--at", multiple=True, help="Give the measures at this time. Repeatable."),
    _missions,
    _number("--target", help="Give the time at which reliability reaches this.  [default: 0.9]"),
    _prices,
    click.option("--cases", is_flag=True, help="Simulate the logistic equation's nine cases from time 0."),
    click.option("--equation", multiple=True, metavar="NAME=VALUE", help="Its start, capacity, rate or sigma."),
    printing,
)
team = topic(
    "The change in the team",
    _number("--factor", help="The testers' number or pace, times today's.  [default: 2]"),
    _number("--fix-factor", help="The same for the fixers.  [default: 1]"),
    _number("--wait", help="How long until the change begins."),
    _number("--learning", help="Ramp up over this long, and not at once."),
    _number("--share", help="Finished at this percentage of the defects.  [default: 95]"),
    _number("--horizon", help="How far ahead those defects are counted."),
    _number("--total", "capacity", help="Take this total as known, and show the noise alone."),
    click.option("--noise", type=click.Choice(["proportional", "constant", "inverse"]), help="The kind of noise."),
    click.option("--deadline", metavar="DATE|TIME", help="Give the chance of finishing by then."),
)
cases = topic(
    "Test cases",
    click.option("--cases", multiple=True, metavar="FILE", help="Test results, or a daily tally of cases. Repeatable."),
    click.option("--cases-column", metavar="NAME", help="Their column of results, if it is not found."),
    click.option("--cases-sheet", metavar="NAME", help="Their sheet, in that workbook or in the log's."),
    click.option(
        "--total-cases",
        type=click.IntRange(1),
        metavar="N",
        help="How many there are in all.  [default: those listed or planned]",
    ),
)
criteria = topic(
    "Exit criteria",
    click.option(
        "--like-earlier",
        is_flag=True,
        help="No more open, severe or new defects than the last five releases had. A limit beside it replaces one.",
    ),
    _count("--max-open", "The most open defects."),
    _count("--max-open-severe", "The most open severe defects.  [default: 0]"),
    _count("--max-new", "The most new defects after release."),
    _count("--max-new-severe", "The most new severe defects after release."),
    _number("--after", "period", help="How long after release new defects are counted."),
    _number("--min-cases-run", help="The least percentage of the test cases run."),
    _number("--min-pass-rate", help="The least percentage of the cases run that have passed."),
    _number("--min-reliability", help="The least chance of no failure in --mission after release."),
    _number("--min-mtbf", help="The least mean time between failures after release."),
    click.option("--falling", is_flag=True, help="The rate of defects must be falling."),
    click.option("--paid-off", is_flag=True, help="More testing must no longer pay."),
    _number("--confidence", help="The chance that the exit criteria's forecasts must give.  [default: 0.8]"),
    click.option("--accept", multiple=True, metavar="ID", help="Ship this severe defect as a known issue. Repeatable."),
    cases,
)
what_if = topic(
    "What-ifs",
    _number("--fix-pace", help="What if fixing went at this multiple of the recent pace? It opens no gate."),
    _number("--test-pace", help="The same for testing."),
)
gate = topic(
    "Other conditions of the gate",
    click.option("--at-most", type=click.IntRange(0), metavar="N", help="The most new defects to accept."),
    _number("--within", help="The period that --at-most is about, in the data's time unit."),
    _number("--chance", help="The least chance of at most that many.  [default: 0.9]"),
    click.option("--ready", is_flag=True, help="Require the verdict 'ready'."),
)
allocating = topic(
    "The budget and its goal",
    _number("--horizon", help="How far ahead a log's defects are counted."),
    click.option("--split-by", metavar="COLUMN", help="Take this column's values as the modules."),
    _number("--budget", help="The effort to split."),
    _number("--remaining", help="Instead, find the least budget that leaves this many weighted defects."),
    _number("--reliability", help="The chance of no failure that every module must reach."),
    _number("--mission", help="The length of use that it is about, in units of effort.  [default: 1]"),
    _number("--effort-cost", "per_effort", help="Aim at the least cost, with this cost of a unit of effort."),
    _number("--test-fix-cost", "fix_in_test", help="The cost of a fix in testing."),
    _number("--field-fix-cost", "fix_later", help="The cost of a fix after release."),
)
