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
    found = Columns(table, options)
    form = options.form or which_form(found)
    if form == "log" and not options.form:
        refuse_if_no_log(found)
    columns = {"log": roles.in_log, "counts": roles.in_counts, "times": roles.in_times}[form](found)
    candidates = _candidates(found, columns[Role.FOUND]) if form == "log" else {}
    columns |= {role: one.chosen for role, one in candidates.items()}
    for role in ROLES[form]:
        if role in found.chosen:
            columns[role] = found.chosen[role]
        elif role not in columns and role not in (Role.CLOSED, Role.EFFORT, Role.PERIOD):
            columns[role] = found.first(role)
    columns = {role: columns[role] for role in ROLES[form] if columns.get(role)}
    return Layout(
        form,
        columns,
        grounds={role: _ground(found, role, column, candidates.get(role)) for role, column in columns.items()},
        rivals={role: one.rivals for role, one in candidates.items()},
        notes=tuple(one.note for one in candidates.values() if one.note),
    )


def _candidates(found: Columns, found_column: str) -> dict[Role, log_roles.Candidates]:
    """For the roles that the user has not given to a column."""
    finders: dict[Role, Callable[[Columns], log_roles.Candidates]] = {
        Role.STATUS: log_roles.status_candidates,
        Role.SEVERITY: log_roles.severity_candidates,
        Role.TYPE: log_roles.type_candidates,
        Role.VERSION: log_roles.version_candidates,
        Role.CLOSED: lambda found: log_roles.closing_candidates(found, found_column),
    }
    return {role: find(found) for role, find in finders.items() if role not in found.chosen}


def _ground(found: Columns, role: Role, column: str, candidates: log_roles.Candidates | None) -> Ground:
    if role in found.chosen:
        return Ground.USER
    known = vocabulary.is_known(column) or (candidates is not None and candidates.by_values)
    return Ground.WORD if known else Ground.GUESS
