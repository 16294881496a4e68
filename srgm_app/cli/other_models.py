"""The parts of `srgm fit` that are fitted only on request: covariates, phase-type, and the models of gaps."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from srgm_app.cli.json_parts import point
from srgm_app.cli.output import Block, legible
from srgm_app.project import Project
from srgm_app.project.schema import checked
from srgm_app.project.settings import OtherModelSettings
from srgm_app.results.data import waves
from srgm_app.results.models import covariates, other_models
from srgm_core.messages import InputError, msg


def set_from(project: Project, flags: dict[str, Any]) -> None:
    values = asdict(project.settings.other_models)
    wanted = {
        "covariates": any(flags[name] for name in ("covariates", "covariate", "link", "planned")),
        "phase_type": flags["phase_type"] or flags["phases"],
        "gaps": flags["gaps"],
    }
    values["asked"] = [name for name, on in wanted.items() if on or name in values["asked"]]
    column = project.reading.table.column_named
    given = {
        "covariates": [column(legible(name)) for name in flags["covariate"]],
        "link": flags["link"],
        "phases": flags["phases"],
    }
    for argument in flags["planned"]:
        name, equals, numbers = legible(argument).partition("=")
        if not equals:
            raise InputError(msg("“{argument}” has no equals sign. Write it as NAME=VALUE.", argument=argument))
        values["profile"][column(name)] = numbers.split(",")
    values |= {key: value for key, value in given.items() if value}
    project.settings.other_models = checked(OtherModelSettings, values)


def blocks(project: Project) -> Iterator[Block]:
    asked = project.settings.other_models.asked
    if "covariates" in asked:
        explained = covariates.Explained(project)
        yield from (
            covariates.sentences(explained),
            covariates.ranking_table(explained),
            covariates.profile_table(explained),
        )
    if "phase_type" in asked:
        yield from (other_models.phase_sentences(project), other_models.phase_table(project))
    if "gaps" in asked:
        yield other_models.gap_table(project)


def as_json(project: Project) -> dict[str, object]:
    def fields_of(fit: object, *names: str) -> dict[str, object]:
        return {name: getattr(fit, name) for name in (*names, "loglik", "aic", "remaining")}

    asked = project.settings.other_models.asked
    result: dict[str, object] = {"change_points": [point(project.data, time) for time in waves.starts(project)]}
    if "covariates" in asked:
        explained = covariates.Explained(project)
        fits = [fields_of(fit, "link", "intercept", "coefficients") for fit in explained.fits]
        result["covariates"] = {"fits": fits, "profile": explained.profile.to_dict("list"), "expected": explained.ahead}
    if "phase_type" in asked:
        result["phase_type"] = fields_of(other_models.phase_type(project), "phases", "entry", "rates")
    if "gaps" in asked:
        result["gaps"] = [
            fields_of(fit, "model", "params") | {"next_failures": fit.next_failures(other_models.NEXT_FAILURES)}
            for fit in other_models.gap_fits(project)
        ]
    return result
