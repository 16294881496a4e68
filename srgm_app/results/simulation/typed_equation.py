"""The nine cases of the SDE for a typed model."""

import math

import numpy as np

from srgm_app.project.typed import TypedModel
from srgm_app.results.simulation.finishing import CHANGES, NOISE_TITLES
from srgm_app.results.tables import Column, Table, decimals_for
from srgm_core.messages import Message, msg
from srgm_core.simulation.paths import Simulation, simulate

PATHS = 400
_FINISHED = 0.95


def nine_cases(typed: TypedModel) -> dict[tuple[Message, Message], Simulation]:
    return {
        (change_title, noise_title): simulate(typed.equation(change, noise), typed.reach, PATHS, steps=240)
        for change, change_title in CHANGES.items()
        for noise, noise_title in NOISE_TITLES.items()
    }


def finishing_count(typed: TypedModel) -> float:
    return _FINISHED * typed.equation("none", "constant").capacity


def finishes_table(typed: TypedModel, cases: dict[tuple[Message, Message], Simulation]) -> Table:
    rows = []
    for names, run in cases.items():
        times = np.quantile(run.first_passage(finishing_count(typed)), [0.5, 0.1, 0.9], method="inverted_cdf")
        rows.append((*names, *(time if math.isfinite(time) else None for time in times.tolist())))
    places = decimals_for(typed.reach / 10)
    columns = [Column(msg("Change")), Column(msg("Noise")), Column(msg("Median"), places)]
    columns += [Column(msg("Early (10%)"), places), Column(msg("Late (90%)"), places)]
    return Table(msg("When 95% of the capacity is first reached"), columns, rows)
