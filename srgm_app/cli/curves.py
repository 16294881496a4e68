"""`srgm curve` and `srgm simulate`: a model with typed parameters, and what a change in the team would do."""

from dataclasses import asdict
from typing import Any

import numpy as np

from srgm_app.cli.flag_values import moment_from, numbers_by_name
from srgm_app.cli.inputs import open_project
from srgm_app.cli.json_parts import about, count_cautions, measures, point, quantiles
from srgm_app.cli.output import Block, emit, say
from srgm_app.cli.setting_flags import release_settings
from srgm_app.project.schema import checked
from srgm_app.project.settings import ReleaseSettings, SimulationSettings, TypedSettings
from srgm_app.project.typed import TypedModel
from srgm_app.results import typed as results
from srgm_app.results.data import account
from srgm_app.results.simulation import finishing, from_start, team_change
from srgm_app.results.simulation.scenario import Run, Scenario
from srgm_core.checks import non_negative
from srgm_core.forecasting.team import AS_TODAY
from srgm_core.messages import msg

_LEVELS = (0.1, 0.5, 0.9)


def curve(as_json: bool, model: str, params: tuple[str, ...], at: tuple[float, ...], cases: bool, **flags: Any) -> None:
    given = {name: flags.pop(name) for name in ("unit", "today", "target")}
    given["missions"] = sorted(flags.pop("missions"))
    equation = numbers_by_name(flags.pop("equation"))
    values = {"model": model, "params": numbers_by_name(params), "equation": equation}
    values |= {name: value for name, value in given.items() if value is not None}
    typed = TypedModel(checked(TypedSettings, values))
    flags["mission"] = results.missions(typed)[-1] if flags["reliability"] else None
    typed.settings.costs = release_settings(ReleaseSettings(), flags, dated=False)
    plan = typed.plan() if flags["per_time"] is not None or flags["fix_in_field"] is not None else None
    times = [non_negative(time, msg("time")) for time in at]
    lengths = results.missions(typed)
    nine_cases = from_start.finishes_table(from_start.typed_sde(typed)) if cases or equation else None
    if as_json:
        emit(
            {
                "model": model,
                "params": typed.curve.params,
                "measures": measures(typed.curve, times or [typed.settings.today], lengths),
                "time_to_reliability": typed.curve.time_to_reliability(typed.settings.target, lengths[-1]),
                "release": plan
                and {"time": plan.time, "cost": plan.cost, "limit": plan.limit, "field_defects": plan.field_faults},
                "cases": nine_cases
                and [
                    {"change": row[0], "noise": row[1], "finish": dict(zip((0.5, 0.1, 0.9), row[2:], strict=True))}
                    for row in nine_cases.rows
                ],
            }
        )
        return
    table = results.measures(typed, times)
    blocks: list[Block] = [[typed.title, *results.figures(typed)], table, *(results.published(typed) or ())]
    if plan:
        title, sentences = results.release_answer(typed, plan)
        blocks += [[title, *sentences], results.release_figures(typed, plan), *results.warranty_tables(typed, plan)]
    if nine_cases:
        blocks += [nine_cases.title, nine_cases]
    say(*blocks)


def simulate(as_json: bool, **flags: Any) -> None:
    names = ("factor", "fix_factor", "wait", "learning", "share", "horizon", "capacity", "noise")
    given = {name: value for name in names if (value := flags.pop(name)) is not None}
    deadline = flags.pop("deadline")
    project = open_project(flags)
    dated = project.data.calendar is not None
    if "learning" in given:
        given["change"] = "ramp"
    if "capacity" in given:
        given["basis"] = "known"
    if deadline is not None:
        given["deadline_date" if dated else "deadline_time"] = moment_from(deadline, "--deadline", dated=dated)
    project.settings.simulation = checked(SimulationSettings, asdict(project.settings.simulation) | given)
    scenario = Scenario(project)
    data = project.data
    title, sentences = finishing.answer(scenario)
    cautions = [*count_cautions(project), *finishing.cautions(scenario)]
    change = team_change.team_change(scenario)
    if not as_json:
        team_blocks: list[Block] = []
        if change:
            headline, reasons = team_change.answer(change)
            team_blocks = [[headline, *reasons], team_change.figures(change)]
        say([title, *sentences], finishing.figures(scenario), cautions, *team_blocks, account.notes(project.reading))
        return

    def outcome(run: Run) -> dict[str, object]:
        finishes = {level: np.inf if scenario.why_no_date else run.finish(level) for level in _LEVELS}
        return {
            "finish": {
                level: point(data, data.end + wait) if np.isfinite(wait) else None for level, wait in finishes.items()
            },
            "chance_by_deadline": scenario.chance_by_deadline(run),
        }

    result = {
        "basis": "known" if scenario.total_is_known else "forecast",
        "horizon": point(data, scenario.horizon),
        "total": dict(zip(_LEVELS, scenario.totals, strict=True)),
        "deadline": point(data, scenario.deadline),
        "changed": outcome(scenario.changed),
        "unchanged": outcome(scenario.unchanged),
        "on_release_date": change and _on_release_date(change),
    }
    emit(about(project) | result | {"cautions": cautions})


def _on_release_date(change: team_change.TeamChange) -> dict[str, object]:
    result = point(change.scenario.project.data, change.time)
    for name, teams in (("changed", change.teams), ("unchanged", AS_TODAY)):
        outcome = change.outcome(teams)
        still_open = None if outcome.open is None else quantiles(outcome.open)
        result[name] = {"chance": outcome.chance, "new_defects": quantiles(outcome.new), "open_defects": still_open}
    return result
