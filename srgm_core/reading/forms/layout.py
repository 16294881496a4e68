"""What kind of table this is, and which column plays which role."""

from collections.abc import Callable
from dataclasses import dataclass, field

from srgm_core.messages import InputError, Message, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.forms import log_roles, roles
from srgm_core.reading.forms.columns import Columns
from srgm_core.reading.forms.not_defects import refuse_if_no_log
from srgm_core.reading.forms.which_form import which_form
from srgm_core.reading.meanings.record import Ground
from srgm_core.reading.options import Form, ReadOptions, Role
from srgm_core.reading.table import Table

ROLES: dict[Form, tuple[Role, ...]] = {
    "log": (
        *(Role.FOUND, Role.CLOSED, Role.ID, Role.TITLE, Role.TYPE, Role.STATUS, Role.STATUS_CATEGORY),
        *(Role.RESOLUTION, Role.COMPONENT, Role.SEVERITY, Role.VERSION),
        *(Role.LABELS, Role.PULL_REQUEST, Role.HARD, Role.EFFORT),
    ),
    "counts": (
        Role.COUNT,
        Role.PERIOD,
        Role.CLOSED_COUNT,
        Role.OPEN_COUNT,
        Role.EFFORT,
        Role.COMPONENT,
        Role.INDICATOR,
    ),
    "times": (Role.TIME, Role.INDICATOR, Role.COMPONENT, Role.HARD),
}


@dataclass(frozen=True)
class Layout:
    form: Form
    columns: dict[Role, str]
    grounds: dict[Role, Ground] = field(default_factory=dict)
    """Why each column is taken for its role."""
    rivals: dict[Role, list[str]] = field(default_factory=dict)
    """The other columns that could have had a role."""
    notes: tuple[Message, ...] = ()

    def rivals_of(self, role: Role) -> list[str]:
        return self.rivals.get(role, [])


def find_layout(table: Table, options: ReadOptions) -> Layout:
    if not len(table) or not any(table.filled(column)[~table.titles].any() for column in table.columns):
        raise InputError(
            msg("{name} has no rows of data. Export it again with the defects in it.", name=table.parts[0].name)
        )
    columns = Columns(table, options)
    form = options.form or which_form(columns)
    if form == "log" and not options.form:
        refuse_if_no_log(columns)
    assign_roles = {"log": roles.in_log, "counts": roles.in_counts, "times": roles.in_times}[form]
    assigned = assign_roles(columns)
    candidates = _candidates(columns, assigned[Role.FOUND]) if form == "log" else {}
    assigned |= {role: candidate.chosen for role, candidate in candidates.items()}
    for role in ROLES[form]:
        if role in columns.chosen:
            assigned[role] = columns.chosen[role]
        elif role not in assigned and role not in (Role.CLOSED, Role.EFFORT, Role.PERIOD):
            assigned[role] = columns.first(role)
    assigned = {role: assigned[role] for role in ROLES[form] if assigned.get(role)}
    return Layout(
        form,
        assigned,
        grounds={role: _ground(columns, role, column, candidates.get(role)) for role, column in assigned.items()},
        rivals={role: candidate.rivals for role, candidate in candidates.items()},
        notes=tuple(candidate.note for candidate in candidates.values() if candidate.note),
    )


def layout_without_dates(table: Table, options: ReadOptions) -> Layout:
    """The columns that say what is open and severe, in a table that `find_layout` refuses for want of dates."""
    columns = Columns(table, options)
    found = {role: candidate.chosen for role, candidate in _candidates(columns, "").items()} | columns.chosen
    return Layout("log", {role: column for role, column in found.items() if column})


def _candidates(columns: Columns, found_column: str) -> dict[Role, log_roles.Candidates]:
    """The candidate columns for each role that the user has not given to a column."""
    finders: dict[Role, Callable[[Columns], log_roles.Candidates]] = {
        Role.STATUS: log_roles.status_candidates,
        Role.SEVERITY: log_roles.severity_candidates,
        Role.TYPE: log_roles.type_candidates,
        Role.VERSION: log_roles.version_candidates,
        Role.CLOSED: lambda columns: log_roles.closing_candidates(columns, found_column),
    }
    return {role: find(columns) for role, find in finders.items() if role not in columns.chosen}


def _ground(columns: Columns, role: Role, column: str, candidates: log_roles.Candidates | None) -> Ground:
    if role in columns.chosen:
        return Ground.USER
    known = vocabulary.is_known(column) or (candidates is not None and candidates.by_values)
    return Ground.WORD if known else Ground.GUESS
