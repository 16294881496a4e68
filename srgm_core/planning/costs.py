"""What releasing at a given time costs: under a warranty, over the product's life, or against effort."""

import math
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from srgm_core.arrays import Floats
from srgm_core.checks import non_negative, positive, share, times
from srgm_core.fitting.result import Fit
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
    """The prices of the faults after release, which `WarrantyCosts` and `LifeCycleCosts` share and describe."""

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
    """The cost of a release at T under a warranty of length W: C(T) = c0 + ct·T + cw·(faults under warranty).

    Those faults are E[H(T + W) − H(T)], or h(T)·E[W] if growth stops at release.
    Source: “保証期間を考慮したソフトウェアの最適リリース問題に関する一考察”. Our copy names no author.

    Args:
        per_time: ct, the cost of testing for a unit of time.
        fixed: c0, a cost that the date does not change.
        fix_in_field: cw, for each fault found under warranty.
        warranty: The mean of W, which is normal and cut off below 0.
        warranty_sd: Its standard deviation. Both are taken before the cut.
        growth_continues: Whether faults found after release are removed. If not, the rate stays what it was at release.
        field_ratio: Use in the field finds this many times the faults that testing would. If not given it is 1,
            or in `assess` what the earlier releases show.
        severe_share: The share of the faults in the field that are severe.
        severe_fix_in_field: For each of those, in place of `fix_in_field`.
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
        """T* = ln(a·b·cw·g / ct) / b, for H(t) = a·(1 − exp(−b·t)). It is negative where testing does not pay.

        g (`exposed`) is b·E[W] if growth stops, and otherwise 1 − E[exp(−b·W)]. For a normal W with mean μ and
        deviation s, cut off below 0, that expectation is exp(b²s²/2 − bμ)·Φ(μ/s − bs) / Φ(μ/s).
        """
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
    """The cost of a release at T over the product's life: C(T) = c1·H(T) + c2·(H(life) − H(T)) + c3·T.

    An inner optimum has h(T) = c3 / (c2 − c1). Source: Dohi, Yatsunami, Nishio and Osaki; see `model_free_release`.

    Args:
        fix_in_test: c1, for each fault found before release.
        fix_in_field: c2, for each fault found after it.
        per_time: c3, for a unit of time in testing.
        life: The end of the product's use, counted from the start of testing.
        field_ratio: Use in the field finds this many times the faults that testing would. If not given it is 1,
            or in `assess` what the earlier releases show.
        severe_share: The share of the faults in the field that are severe.
        severe_fix_in_field: For each of those, in place of `fix_in_field`.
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
    """The costs for `allocate` and `plan_effort_release`: c1·(faults found) + c2·(faults left) + c3·effort.

    Args:
        fix_in_test: c1, for each fault found in testing.
        fix_later: c2, for each fault that is left.
        per_effort: c3, for a unit of test effort.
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


@dataclass(frozen=True)
class CostTerms:
    """The costs, and the limits on the date."""

    costs: Costs
    from_today: bool = True
    deadline: float | None = None
    reliability: float | None = None
    mission: float = 1
    deadline_day: date | None = None
    """The deadline as the user typed it."""
    default_costs: bool = False
    """Whether the user has yet to enter both costs that decide the date."""
    currency: str = ""
    """What the user calls the unit of the costs."""
    model: Fit | None = None
    """The one model that sets the date, if the forecast does not."""

    def with_costs(self, **changes: Any) -> "CostTerms":
        return replace(self, costs=replace(self.costs, **changes))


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
