"""The table of modules that a budget is split among."""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from srgm_core.arrays import Floats
from srgm_core.messages import InputError, Message, msg

MEANINGS = {
    "a": msg("Defects remaining (a)"),
    "r": msg("Detection rate (r)"),
    "weight": msg("Weight"),
    "gamma": msg("Field rate (gamma)"),
    "minimum": msg("Minimum effort"),
    "maximum": msg("Maximum effort"),
}
_LARGEST = 1e100


@dataclass(frozen=True, eq=False)
class Modules:
    """Given effort q, a module keeps a·exp(-r·q) faults, and each of those fails at the rate `gamma` in the field."""

    names: "pd.Index[Any] | pd.Series[Any]"
    a: Floats
    r: Floats
    weight: Floats
    gamma: Floats
    minimum: Floats
    maximum: Floats

    @classmethod
    def of(cls, table: pd.DataFrame) -> Self:
        """Check a table with the columns `a` and `r`, and any of `name`, `weight`, `gamma`, `minimum` and `maximum`.

        Empty optional cells take their defaults: weight 1, gamma equal to r, and no bounds.
        """
        table = table if isinstance(table, pd.DataFrame) else pd.DataFrame(table)
        present = set(table.columns)
        if missing := [name for name in ("a", "r") if name not in present]:
            raise InputError(
                msg(
                    "The module table has no column {missing}. It needs a (defects remaining) and r (detection rate).",
                    missing=missing,
                )
            )
        if not len(table):
            raise InputError(msg("The module table is empty. Add a row for each module."))
        names = _names(table)

        def column(name: str, default: Floats | float, lowest: Floats | float, rule: Message) -> Floats:
            if name not in present:
                return np.full(len(table), default)
            cells = table[name]
            numbers = cells if cells.dtype.kind in "fi" else pd.to_numeric(cells, errors="coerce")
            values = numbers.to_numpy(float)
            if name not in ("a", "r") and np.isnan(values).any():
                values = np.where(cells.isna().to_numpy(), default, values)
            highest = math.inf if name == "maximum" else _LARGEST
            valid = (values >= lowest) & (values <= highest)
            if not valid.all():
                row = int(valid.argmin())
                cell = msg("empty") if pd.isna(cells.iloc[row]) else cells.iloc[row]
                problem = msg(
                    "{row}: {column} is {cell}. Give {rule}.",
                    row=_place(names, row),
                    column=MEANINGS[name],
                    cell=cell,
                    rule=rule,
                )
                raise InputError(problem)
            return values

        a = column("a", math.nan, 0, _NOT_NEGATIVE)
        r = column("r", math.nan, 1 / _LARGEST, _POSITIVE)
        minimum = column("minimum", 0.0, 0, _NOT_NEGATIVE)
        weight = column("weight", 1.0, 0, _NOT_NEGATIVE)
        gamma = column("gamma", r, 0, _NOT_NEGATIVE)
        maximum = column("maximum", math.inf, minimum, _NOT_BELOW_MINIMUM)
        return cls(names, a, r, weight, gamma, minimum, maximum)

    def labels(self, rows: np.ndarray | None = None) -> list[object]:
        """What to call these modules: their names, or else their rows."""
        rows = np.arange(len(self.a)) if rows is None else rows
        if isinstance(self.names, pd.RangeIndex):
            return [_place(self.names, int(row)) for row in rows]
        return [str(name) for name in self.names.take(rows)]

    def remaining(self, effort: Floats) -> Floats:
        return self.a * np.exp(-self.r * effort)


_POSITIVE = msg("a finite number above 0")
_NOT_NEGATIVE = msg("a finite number that is not negative")
_NOT_BELOW_MINIMUM = msg("a number that is not below the minimum")


def _names(table: pd.DataFrame) -> "pd.Index[Any] | pd.Series[Any]":
    names = next((table[column] for column in ("name", "module") if column in table.columns), table.index)
    if isinstance(names, pd.Index) and names.dtype.kind in "iu":
        return pd.RangeIndex(len(table))
    if names.hasnans:
        raise InputError(
            msg("Row {row} has no name. Name the module, or delete the row.", row=int(names.isna().argmax()) + 1)
        )
    if not names.is_unique:
        row = int(names.duplicated().argmax())
        raise InputError(msg("{row} repeats an earlier name. Rename it, or merge the two.", row=_place(names, row)))
    return names


def _place(names: "pd.Index[Any] | pd.Series[Any]", row: int) -> Message:
    if isinstance(names, pd.RangeIndex):
        return msg("Row {row}", row=row + 1)
    return msg("Row {row} ({name})", row=row + 1, name=str(names.array[row]))
