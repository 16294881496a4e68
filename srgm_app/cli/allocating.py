"""`srgm allocate`."""

from dataclasses import replace
from typing import Any

from srgm_app.cli.inputs import open_project, read_file
from srgm_app.cli.output import emit, say
from srgm_app.cli.reading_flags import read_options
from srgm_app.project.project_file import is_project
from srgm_app.project.settings import Settings
from srgm_app.results import assumptions, history
from srgm_app.results.data import account
from srgm_app.results.effort import allocation, modules
from srgm_app.results.effort.modules import ModuleSet
from srgm_app.results.effort.settings_used import allocation_settings
from srgm_app.text import plain
from srgm_core.checks import positive
from srgm_core.messages import InputError, msg
from srgm_core.reading.files import load
from srgm_core.reading.module_table import is_module_table, read_modules


def allocate(as_json: bool, budget: float | None, remaining: float | None, **flags: Any) -> None:
    effort_flags = {
        name: flags.pop(name) for name in ("reliability", "mission", "per_effort", "fix_in_test", "fix_later")
    }
    module_set, saved = _modules(flags)
    settings = saved.effort
    for name, value in (effort_flags | {"budget": budget}).items():
        if value is not None:
            setattr(settings, name, value)
    settings.use_reliability |= effort_flags["reliability"] is not None
    if any(effort_flags[name] is not None for name in ("per_effort", "fix_in_test", "fix_later")):
        settings.goal = "cost"
    conflicting = remaining is not None and (budget is not None or settings.goal == "cost")
    missing = remaining is None and settings.budget is None and not settings.used
    if conflicting or missing:
        raise InputError(msg("Give either --budget, or --remaining without costs."))
    if settings.mission is None and not settings.used:
        settings.mission = 1
    plan = allocation.Budgeting(module_set, settings, saved.release)
    if remaining is not None:
        settings.budget = plan.problem.reach(remaining).budget
    best = plan.best
    if not as_json:
        say(
            [allocation.answer(plan), *allocation.outcome(plan), *allocation.remarks(plan)],
            allocation.split_table(plan),
            allocation.figures(plan),
            assumptions.table(msg("Allocation settings"), allocation_settings(plan)),
            module_set.notes,
        )
        return
    table = module_set.table
    weak = table["weakness"].notna().tolist() if "weakness" in table else [False] * len(best.effort)
    columns = {
        "name": [plain(label) for label in plan.modules.labels()],
        "effort": best.effort,
        "a": plan.modules.a,
        "r": plan.modules.r,
        "remaining": best.remaining,
        "reliability": best.reliability,
        "weak": weak,
    }
    equal, proportional = (rival.weighted_remaining for rival in plan.rivals.values())
    emit(
        {
            "budget": best.budget,
            "unit": module_set.unit,
            "unspent": best.unspent,
            "mission": plan.problem.mission,
            "cost": best.cost,
            "weighted_remaining": {"best": best.weighted_remaining, "equal": equal, "proportional": proportional},
            "remaining_interval": allocation.interval(plan, best),
            "chance_beats_equal": module_set.draws
            and module_set.draws.chance_better(best, next(iter(plan.rivals.values()))),
            "marginal_gain": best.marginal_gain,
            "modules": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
            "notes": [*allocation.outcome(plan), *allocation.remarks(plan), *module_set.notes],
        }
    )


def _modules(flags: dict[str, Any]) -> tuple[ModuleSet, Settings]:
    """The modules and their settings, from a table of modules, a log or a project."""
    files = [read_file(path) for path in flags["files"]]
    if not is_project(files[0]) and is_module_table(table := load(files, read_options(flags))):
        rows, notes = read_modules(table)
        return ModuleSet(rows, msg("effort units"), notes), Settings()
    project = open_project(flags, files=files)
    if flags["horizon"] is not None:
        project.settings.simulation.horizon = positive(flags["horizon"], msg("horizon"))
    if column := flags["split_by"]:
        project.settings.effort.split_by = column
        if modules.split_by(project) is None:
            known = list(modules.possible_splits(project.reading))
            raise InputError(
                msg("There is no column “{name}” to split by. Choose from {known}.", name=column, known=known)
            )
    if column or not project.settings.effort.rows:
        project.settings.effort.source = "log"
    module_set = modules.module_set(project)
    notes = (*module_set.notes, *account.notes(project.reading), *filter(None, [history.pooled_note(project)]))
    return replace(module_set, notes=notes), project.settings
