"""What releasing at a given time costs: under a warranty, over the product's life, or against effort."""

import math
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import non_negative, positive, share, times
from srgm_core.forecasting.backlog import OpenForecast
from srgm_core.messages import InputError, Message, msg
from srgm_core.models.curves import Curve

FIXED = msg("Fixed cost")
TESTING = msg("Testing")
TEST_FIXES = msg("Fixes during testing")
FIELD_FIXES = msg("Fixes after release")
KNOWN_DEFECTS = msg("Defects shipped open")
ENDLESS_LIFE = msg("An endless life needs a model with a total. Give a finite life, or choose such a model.")

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_TAIL_CUT = 7.0  # standard deviations on each side of the mean warranty that the quadrature covers


class _Default(int):
    """A default that reads as a plain number, but that can be told from the same number given by the caller."""


_EQUAL_RATES = _Default(1)


@dataclass(frozen=True, kw_only=True)
class _FieldCosts:
    """Use in the field finds `field_ratio` times the faults that testing would. Each costs `fix_in_field`, but with
    `severe_fix_in_field` the `severe_share` of them cost that instead."""

    fix_in_field: float
    field_ratio: float = _EQUAL_RATES
    severe_fix_in_field: float | None = None
    severe_share: float = 0
    per_open_defect: float = 0
    backlog: OpenForecast | None = field(default=None, repr=False)
    """`assess` fills this in from the log."""

    def __post_init__(self) -> None:
        non_negative(self.fix_in_field, msg("cost of a fix after release"))
        positive(self.field_ratio, msg("ratio of field to test"))
        non_negative(self.severe_fix_in_field or 0, msg("cost of a severe fix after release"))
        share(self.severe_share, msg("share of severe defects"))
        non_negative(self.per_open_defect, msg("cost of a defect shipped open"))

    @property
    def given_field_ratio(self) -> float | None:
        return None if isinstance(self.field_ratio, _Default) else self.field_ratio

    def _known_defects(self, t: ArrayLike) -> dict[Message, Floats]:
        return {KNOWN_DEFECTS: self.per_open_defect * self.backlog.mean_open(t)} if self.backlog else {}

    @property
    def mean_field_fix(self) -> float:
        severe = self.fix_in_field if self.severe_fix_in_field is None else self.severe_fix_in_field
        return self.fix_in_field + self.severe_share * (severe - self.fix_in_field)


@dataclass(frozen=True, kw_only=True)
class WarrantyCosts(_FieldCosts):
    """The costs of testing and of the faults found under warranty. docs/methods/release.md has the formulas.

    Args:
        per_time, fixed: The cost of testing for a unit of time, and a cost that the date does not change.
        fix_in_field: For each fault found under warranty.
        warranty, warranty_sd: The warranty's length is normal with this mean and spread, cut off below 0.
        growth_continues: Whether faults found after release are removed. If not, the rate stays what it was at release.
        field_ratio: Use in the field finds this many times the faults that testing would.
        severe_share, severe_fix_in_field: This share of the faults in the field costs that instead.
        per_open_defect: For each known defect that ships open. Only `assess` knows of those.

    >>> import srgm_core as srgm
    >>> costs = srgm.WarrantyCosts(per_time=1, fix_in_field=5, warranty=50)
    >>> round(srgm.plan_release(srgm.curve("exponential", a=100, b=0.1), costs).time, 1)
    39.1
    """

    per_time: float
    warranty: float
    fixed: float = 0
    warranty_sd: float = 0
    growth_continues: bool = True

    def __post_init__(self) -> None:
        non_negative(self.fixed, msg("fixed cost"))
        positive(self.per_time, msg("cost of testing"))
        super().__post_init__()
        non_negative(self.warranty, msg("warranty length"))
        non_negative(self.warranty_sd, msg("spread of the warranty length"))

    @property
    def latest(self) -> float:
        """The last time at which a release makes sense."""
        return math.inf

    @property
    def mean_warranty(self) -> float:
        lengths, chances = self.lengths
        return float(lengths @ chances)

    @cached_property
    def lengths(self) -> tuple[Floats, Floats]:
        """The warranty's possible lengths and their chances, as a quadrature rule."""
        mean = self.warranty
        sd = self.warranty_sd
        if not sd:
            return np.array([float(mean)]), np.ones(1)
        low = max(-mean / sd, -_TAIL_CUT)
        z = low + (_TAIL_CUT - low) * (_NODES + 1) / 2
        chances = _WEIGHTS * np.exp(-z * z / 2)
        return mean + sd * z, chances / chances.sum()

    def field_faults(self, curve: Curve, t: ArrayLike) -> Floats:
        """Expected faults under warranty after a release at t."""
        if not self.growth_continues:
            if not self.mean_warranty:
                return 0 * times(t)
            return self.field_ratio * curve.intensity(t) * self.mean_warranty
        lengths, chances = self.lengths
        return self.field_ratio * curve.faults_in(lengths, times(t)[..., None]) @ chances

    def parts(self, curve: Curve, t: ArrayLike) -> dict[Message, Floats]:
        clock = times(t)
        fixes = self.mean_field_fix * self.field_faults(curve, t) if self.mean_field_fix else 0 * clock
        return {
            FIXED: self.fixed + 0 * clock,
            TESTING: self.per_time * clock,
            FIELD_FIXES: fixes,
        } | self._known_defects(t)

    def exponential_optimum(self, a: float, b: float) -> float:
        """The closed form for the exponential model. Negative where testing does not pay."""
        mean = self.warranty
        sd = self.warranty_sd
        if not self.growth_continues:
            exposed = b * self.mean_warranty
        elif sd:
            z = mean / sd
            x = b * sd - mean / sd
            if x < 0:
                log_kept = b * (b * sd * sd / 2 - mean) + special.log_ndtr(-x)
            else:  # the same, without subtracting two huge terms
                log_kept = math.log(special.erfcx(x / math.sqrt(2)) / 2) - z * z / 2
            exposed = -math.expm1(log_kept - special.log_ndtr(z))
        else:
            exposed = -math.expm1(-b * mean)
        saving = a * b * self.mean_field_fix * self.field_ratio * exposed
        return math.log(saving / self.per_time) / b if saving > 0 else -math.inf


@dataclass(frozen=True, kw_only=True)
class LifeCycleCosts(_FieldCosts):
    """The costs of testing and of fixes over the product's life, as in Dohi, Yatsunami, Nishio and Osaki.

    Args:
        fix_in_test, fix_in_field: For each fault found before release, and for each found after it.
        per_time: For a unit of time in testing.
        life: The end of the product's use, counted from the start of testing.
        field_ratio: Use in the field finds this many times the faults that testing would.
        severe_share, severe_fix_in_field: This share of the faults in the field costs that instead.
        per_open_defect: For each known defect that ships open. Only `assess` knows of those.

    >>> import srgm_core as srgm
    >>> costs = srgm.LifeCycleCosts(fix_in_test=1, fix_in_field=5, per_time=2)
    >>> costs.break_even_rate  # testing pays while it finds faults faster than this
    0.5
    """

    fix_in_test: float
    per_time: float
    life: float = math.inf

    def __post_init__(self) -> None:
        check_fix_costs(self.fix_in_test, self.fix_in_field)
        positive(self.per_time, msg("cost of testing"))
        super().__post_init__()
        if self.life != math.inf:
            positive(self.life, msg("product life"))

    @property
    def latest(self) -> float:
        return self.life

    @property
    def break_even_rate(self) -> float:
        """The rate of faults at which testing just pays for itself. Infinite if the field finds too few for that."""
        saving = self.field_ratio * self.mean_field_fix - self.fix_in_test
        return self.per_time / saving if saving > 0 else math.inf

    def field_faults(self, curve: Curve, t: ArrayLike) -> Floats:
        """Expected faults from a release at t to the end of life."""
        faults = self.field_ratio * curve.between(t, self.life)
        if np.isinf(faults).any():
            raise InputError(ENDLESS_LIFE)
        return faults

    def parts(self, curve: Curve, t: ArrayLike) -> dict[Message, Floats]:
        return {
            TEST_FIXES: self.fix_in_test * curve.mean(t),
            TESTING: self.per_time * times(t),
            FIELD_FIXES: self.mean_field_fix * self.field_faults(curve, t),
        } | self._known_defects(t)

    def exponential_optimum(self, a: float, b: float) -> float:
        return (math.log(a * b) - math.log(self.break_even_rate)) / b


@dataclass(frozen=True, kw_only=True)
class EffortCosts:
    """The costs for `allocate` and `plan_effort_release`. docs/methods/effort.md has the formulas.

    Args:
        fix_in_test, fix_later: For each fault found in testing, and for each that is left.
        per_effort: For a unit of test effort.
        per_time: Prices the calendar as well or instead. It bears on a release date, and not on an allocation.

    >>> import srgm_core as srgm
    >>> srgm.EffortCosts(fix_in_test=2, fix_later=10, per_effort=0.5).total(found=30, left=4, effort=100)
    150.0
    """

    fix_in_test: float
    fix_later: float
    per_effort: float = 0
    per_time: float = 0

    def __post_init__(self) -> None:
        check_fix_costs(self.fix_in_test, self.fix_later)
        non_negative(self.per_effort, msg("cost of testing"))
        non_negative(self.per_time, msg("cost of testing"))

    def total(self, found: float, left: float, effort: float) -> float:
        return self.fix_in_test * found + self.fix_later * left + self.per_effort * effort


Costs = WarrantyCosts | LifeCycleCosts


def total_cost(curve: Curve, costs: Costs, t: ArrayLike) -> Floats:
    """The expected cost of releasing at t."""
    return reduce(np.add, costs.parts(curve, t).values())


def check_fix_costs(in_test: float, later: float) -> None:
    dearer = non_negative(later, msg("cost of a fix after release"))
    if dearer <= non_negative(in_test, msg("cost of a fix in testing")):
        raise InputError(
            msg(
                "A fix after release ({later}) must cost more than a fix in testing ({in_test}), or testing never "
                "pays. Raise the first or lower the second.",
                later=later,
                in_test=in_test,
            )
        )
