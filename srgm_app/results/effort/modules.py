"""The modules that the budget is split among: estimated from the log, or given as a table."""

import math
from dataclasses import asdict, dataclass, fields

import pandas as pd

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, horizon_of
from srgm_app.project.settings import Adjustment, EffortSettings, ModuleRow
from srgm_app.results.models.fits import pinned_fit
from srgm_app.results.overview.outlook import weak_ground
from srgm_app.results.tables import few
from srgm_app.text import moment
from srgm_core.caching import cached
from srgm_core.clock import Unit
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.forecasting.one_model import model_forecast
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.allocation.estimates import ModuleEstimates, estimate_modules
from srgm_core.planning.allocation.risk import ModuleDraws
from srgm_core.reading.options import Role
from srgm_core.reading.result import Reading

MODULE_UNITS = {str(name): name for name in (msg("module-{unit}", unit=unit.plural) for unit in Unit)}
"""Estimates that were copied into the table keep their unit under its English name."""
NO_MODULES = msg(
    "No column says which module each defect is in. Load one file for each module, or give a table of modules."
)
_AS_GIVEN = msg("This rests on the table of modules alone, whatever the basis.")
_MOST_MODULES = 60
_MOST_SHARED = 0.9  # a label on a larger share of the defects, such as "bug", names no module


@dataclass(frozen=True, eq=False)
class ModuleSet:
    table: pd.DataFrame
    """As `allocate` takes it. Estimates also have the columns of `ModuleEstimates`."""
    unit: object
    """What effort is counted in."""
    notes: tuple[Message, ...] = ()
    draws: ModuleDraws | None = None
    basis: Message = _AS_GIVEN
    """What the remaining defects rest on."""
    pace: float | None = None
    """The effort that all modules together take in one unit of the history's time, if that is known."""


def has_components(reading: Reading) -> bool:
    return reading.defects is not None and "component" in reading.defects


@cached
def possible_splits(reading: Reading) -> dict[str, list[str]]:
    """The log's columns whose values could serve as modules, each with those values, the commonest first."""
    if reading.defects is None or reading.layout.form != "log":
        return {}
    taken = {column for role, column in reading.layout.columns.items() if role != Role.LABELS}
    splits = {}
    for column in reading.table.cells.columns:
        if column in taken or reading.table.cells[column].iloc[reading.account.counted].nunique() > 10 * _MOST_MODULES:
            continue
        values = _values_in(reading, column)
        counts = values[values != ""].value_counts()
        has_words = counts.index.str.contains(r"[^\W\d_]{2}").any()
        few_enough = 2 <= len(counts) <= min(_MOST_MODULES, len(values) / 3)
        often_filled = counts.sum() >= len(values) / 5
        if few_enough and has_words and often_filled:
            splits[str(column)] = list(counts.index)
    return splits


def _values_in(reading: Reading, column: str) -> pd.Series:
    """The column's value for each counted defect. A cell of labels loses those that nearly all defects have."""
    cells = reading.table.cells[column].iloc[reading.account.counted].reset_index(drop=True).astype(str)
    if column != reading.layout.columns.get(Role.LABELS):
        return cells
    labels = cells.str.split(r"\s*[,;]\s*", regex=True).explode()
    shares = labels.map(labels.value_counts()) / len(cells)
    telling = labels[(labels != "") & (shares <= _MOST_SHARED)]
    return telling.groupby(level=0).first().reindex(cells.index, fill_value="")


def split_by(project: Project) -> str | None:
    """The column that the user chose for the modules, if the log has it."""
    column = project.settings.effort.split_by
    return column if project.reading.layout.form == "log" and column in project.reading.table.cells else None


def log_has_modules(project: Project) -> bool:
    return has_components(project.reading) or split_by(project) is not None


def from_log(project: Project) -> bool:
    settings = project.settings.effort
    if settings.source:
        return settings.source == "log"
    return log_has_modules(project) or not settings.rows


def module_set(project: Project) -> ModuleSet:
    if from_log(project):
        return _estimated(project)
    settings = project.settings.effort
    return ModuleSet(rows_as_table(settings.rows), MODULE_UNITS.get(settings.unit) or _measured_unit(settings))


def _measured_unit(settings: EffortSettings) -> object:
    return settings.unit if settings.unit and settings.unit not in MODULE_UNITS else msg("hours")


def rows_as_table(rows: list[ModuleRow]) -> pd.DataFrame:
    kinds = {field.name: "str" if field.name == "name" else "float" for field in fields(ModuleRow)}
    return pd.DataFrame([asdict(row) for row in rows], columns=list(kinds)).astype(kinds)


def table_as_rows(table: pd.DataFrame) -> list[ModuleRow]:
    known = table[[field.name for field in fields(ModuleRow) if field.name in table]].dropna(how="all")
    return [ModuleRow(**{str(name): cell for name, cell in row.dropna().items()}) for _, row in known.iterrows()]


def by_module(project: Project) -> pd.DataFrame:
    """The counted rows, each under its first component."""
    return _by_module(project.reading, split_by(project))


@cached
def _by_module(reading: Reading, column: str | None) -> pd.DataFrame:
    defects = reading.defects
    if defects is not None and column:
        defects = defects.assign(component=_values_in(reading, column).to_numpy())
    if defects is None or "component" not in defects:
        raise InputError(_no_components(reading))
    first = defects["component"].str.replace(r"(?s)\s*[,;].*", "", regex=True)
    return defects.assign(component=first.where(first != "", "–"), shared=first != defects["component"])


def _no_components(reading: Reading) -> Message:
    if columns := list(possible_splits(reading)):
        return msg("The log has no component column. Name another with --split-by: {columns}.", columns=columns)
    return NO_MODULES


@cached
def _estimates(
    reading: Reading, column: str | None, forecast: Forecast, until: float, spent: dict[str, float] | None, exact: bool
) -> ModuleEstimates:
    return estimate_modules(forecast, until, _by_module(reading, column), spent, exact=exact)


def uses_logged_effort(project: Project) -> bool:
    """A table's effort is test effort. A tracker's is more often the time to fix, so it is only offered."""
    layout = project.reading.layout
    chosen = project.settings.effort.spent_from_log
    return (
        Role.EFFORT in layout.columns
        and "effort" in by_module(project)
        and (layout.form == "counts" if chosen is None else chosen)
    )


def _estimated(project: Project) -> ModuleSet:
    data = project.data
    settings = project.settings.effort
    defects = by_module(project)
    names = list(defects["component"].unique())
    spent = {name: row.spent for name in names if (row := settings.adjustments.get(name)) and row.spent is not None}
    if uses_logged_effort(project):
        logged = defects.groupby("component")["effort"].sum()
        spent = {str(name): float(hours) for name, hours in logged.items()} | spent
    measured = len(spent) == len(names)
    fit = pinned_fit(project)
    forecast = cached(model_forecast)(fit) if fit else candidate_of(project).testing_forecast
    until = horizon_of(project)
    estimates = _estimates(project.reading, split_by(project), forecast, until, spent if measured else None, bool(fit))
    adjusted = pd.DataFrame([asdict(settings.adjustments.get(name, Adjustment())) for name in estimates.table["name"]])
    unit = _measured_unit(settings) if measured else msg("module-{unit}", unit=data.unit.plural)
    notes = weak_ground(data)
    if not measured:
        notes.append(
            msg(
                "Every module is assumed to have had the same effort so far. The budget is therefore in {unit}: "
                "one module, tested for one {step} at its usual pace. To plan in hours, enter the effort spent on"
                " every module.",
                unit=unit,
                step=data.unit.singular,
            )
        )
    if spent and not measured:
        missing = [name for name in names if name not in spent]
        notes.append(msg("The effort spent is not used until it is also given for {modules}.", modules=missing[:8]))
    if estimates.since:
        notes.append(
            msg("The estimates use the history from {when}, when the rate peaked.", when=moment(data, estimates.since))
        )
    if shared := int(defects["shared"].sum()):
        notes.append(msg("Rows that name several components count under the first ({count}).", count=shared))
    if "–" in names:
        notes.append(msg("Defects without a component form the module “{name}”.", name="–"))
    return ModuleSet(
        pd.concat([estimates.table, adjusted.astype(float)], axis=1),
        unit,
        tuple(notes),
        estimates.draws,
        _basis(estimates, fit.model.title if fit else None, moment(data, until)),
        sum(spent.values()) / data.end if measured else len(names),
    )


def _basis(estimates: ModuleEstimates, model: Message | None, when: Message) -> Message:
    if model:
        return msg("The remaining defects are those that the {model} model expects by {when}.", model=model, when=when)
    if math.isclose(estimates.table["a"].sum(), estimates.forecast_total):
        return msg("The remaining defects are those that the forecast expects by {when}.", when=when)
    return msg(
        "The remaining defects are those due by {when}. The modules' own histories rule out the forecast's {count}.",
        when=when,
        count=few(estimates.forecast_total),
    )
