"""The modules that the budget is split among: estimated from the log, or given as a table."""

from dataclasses import asdict, dataclass, fields

import pandas as pd

from srgm_app.project import Project
from srgm_app.project.arguments import candidate_of, horizon_of
from srgm_app.project.settings import Adjustment, EffortSettings, ModuleRow
from srgm_app.results.outlook import ensemble_note, weak_ground
from srgm_app.text import moment
from srgm_core.caching import cached
from srgm_core.forecasting.ensemble import Forecast
from srgm_core.messages import InputError, Message, msg
from srgm_core.planning.module_estimates import ModuleEstimates, estimate_modules
from srgm_core.planning.module_risk import ModuleDraws
from srgm_core.reading.options import Role
from srgm_core.reading.result import Reading

NO_COMPONENTS = msg(
    "The data have no component column. Choose one on the Data page, load one file for each module, or give a table."
)


@dataclass(frozen=True, eq=False)
class ModuleSet:
    table: pd.DataFrame
    """As `allocate` takes it. Estimates also have the columns of `ModuleEstimates`."""
    unit: object
    """What effort is counted in."""
    notes: tuple[Message, ...] = ()
    draws: ModuleDraws | None = None
    until: Message | None = None
    """Estimates count the defects that continued testing would find by then."""


def has_components(reading: Reading) -> bool:
    return reading.defects is not None and "component" in reading.defects


def from_log(project: Project) -> bool:
    return (project.settings.effort.source or ("log" if has_components(project.reading) else "table")) == "log"


def module_set(project: Project) -> ModuleSet:
    return _estimated(project) if from_log(project) else given_modules(project.settings.effort)


def given_modules(settings: EffortSettings) -> ModuleSet:
    return ModuleSet(rows_as_table(settings.rows), effort_unit(settings))


def effort_unit(settings: EffortSettings) -> object:
    return settings.unit or msg("hours")


def rows_as_table(rows: list[ModuleRow]) -> pd.DataFrame:
    kinds = {field.name: "str" if field.name == "name" else "float" for field in fields(ModuleRow)}
    return pd.DataFrame([asdict(row) for row in rows], columns=list(kinds)).astype(kinds)


def table_as_rows(table: pd.DataFrame) -> list[ModuleRow]:
    known = table[[field.name for field in fields(ModuleRow) if field.name in table]].dropna(how="all")
    return [ModuleRow(**{str(name): cell for name, cell in row.dropna().items()}) for _, row in known.iterrows()]


def by_module(project: Project) -> pd.DataFrame:
    """The counted rows, each under its first component."""
    return _by_module(project.reading)


@cached
def _by_module(reading: Reading) -> pd.DataFrame:
    defects = reading.defects
    if defects is None or "component" not in defects:
        raise InputError(NO_COMPONENTS)
    first = defects["component"].str.replace(r"(?s)\s*[,;].*", "", regex=True)
    return defects.assign(component=first.where(first != "", "–"), shared=first != defects["component"])


@cached
def _module_names(reading: Reading) -> list[str]:
    return list(_by_module(reading)["component"].unique())


@cached
def _estimates(reading: Reading, made: Forecast, until: float, spent: dict[str, float] | None) -> ModuleEstimates:
    return estimate_modules(made, until, _by_module(reading), spent)


def uses_logged_effort(project: Project) -> bool:
    """A table's effort is test effort. A tracker's is more often the time to fix, so it is only offered."""
    layout, chosen = project.reading.layout, project.settings.effort.spent_from_log
    return (
        Role.EFFORT in layout.columns
        and "effort" in by_module(project)
        and (layout.form == "counts" if chosen is None else chosen)
    )


def _estimated(project: Project) -> ModuleSet:
    data, settings, defects = project.data, project.settings.effort, by_module(project)
    names = _module_names(project.reading)
    spent = {name: row.spent for name in names if (row := settings.adjustments.get(name)) and row.spent is not None}
    if uses_logged_effort(project):
        spent = {
            str(name): float(hours) for name, hours in defects.groupby("component")["effort"].sum().items()
        } | spent
    measured = len(spent) == len(names)
    made, until = candidate_of(project).testing_forecast, horizon_of(project)
    estimates = _estimates(project.reading, made, until, spent if measured else None)
    adjusted = pd.DataFrame([asdict(settings.adjustments.get(name, Adjustment())) for name in estimates.table["name"]])
    unit = effort_unit(settings) if measured else msg("module-{unit}", unit=data.unit.plural)
    notes = [*weak_ground(data), *ensemble_note(project)]
    if not measured:
        notes.append(
            msg(
                "Equal effort on every module so far is assumed, so the budget is in {unit}: one module tested for "
                "one {step} at its usual pace. For hours, enter the effort spent on every module.",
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
        moment(data, until),
    )
