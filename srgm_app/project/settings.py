"""Everything that the user can set, page by page. None stands for a default that scales with the data."""

import math
from dataclasses import dataclass, field, fields, is_dataclass, replace
from datetime import date
from enum import Enum
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, Field

from srgm_core.clock import Unit
from srgm_core.fitting.result import Method
from srgm_core.forecasting.predictors import Predictor
from srgm_core.messages import InputError, msg
from srgm_core.models.catalogue import model_named
from srgm_core.planning import ranges
from srgm_core.planning.readiness.criteria import CRITERIA, criterion_named
from srgm_core.reading.sizes import LARGEST, SMALLEST, Sizes
from srgm_core.simulation.sde import Noise


class _Clock(Enum):
    """The power of time in a setting's unit."""

    LENGTH = 1
    RATE = -1


def _valid_parameters(fixed: dict[str, dict[str, float]]) -> dict[str, dict[str, float]]:
    return {name: model_named(name).checked(values) for name, values in fixed.items()}


def _within(bounds: tuple[float, float] | None) -> Any:
    assert bounds
    return Field(ge=bounds[0], le=bounds[1])


# A saved project is checked against these ranges, which are those of the controls.
Amount = Annotated[float, Field(ge=0, le=1e15)]
Length = Annotated[float, Field(ge=1e-12, le=1e15)]
# These follow the clock when it changes between days and working days.
Duration = Annotated[Length, _Clock.LENGTH]
DurationOrZero = Annotated[Amount, _Clock.LENGTH]
PerTime = Annotated[Amount, _Clock.RATE]
Chance = Annotated[float, _within(CRITERIA["reliability"].bounds)]
Count = Annotated[int, _within(CRITERIA["open_defects"].bounds)]
CriterionName = Annotated[str, AfterValidator(lambda name: criterion_named(name).name)]
Ratio = Annotated[float, _within(ranges.FIELD_RATIO)]
Pace = Annotated[float, _within(ranges.PACE)]
Day = Annotated[date, Field(ge=date(1900, 1, 1), le=date(2999, 12, 31))]
MOST_MISSIONS = 6
LONGEST_CURRENCY = 12
LONGEST_UNIT = 20
LONGEST_OPINION = 800  # characters; more would not fit on the report's first pages
Missions = Annotated[list[Duration], Field(max_length=MOST_MISSIONS)]
Measure = Literal["mean", "intensity", "mtbf", "cumulative_mtbf", "reliability", "remaining"]
OtherModel = Literal["covariates", "phase_type", "gaps"]
ExampleName = Literal["two_classes", "warranty", "model_free", "allocation", "sde"]
ModelName = Annotated[str, AfterValidator(lambda name: model_named(name).name)]


@dataclass
class ModelSettings:
    method: Method = "ml"
    pinned: ModelName | Literal[""] = ""
    """The basis of the four pages on growth models: a model's name, or "" for the forecast."""
    hard_share_from: Literal["estimate", "typed", "log"] = "estimate"
    hard_share: Annotated[float, Field(ge=0, le=1)] = 0.3
    fixed: Annotated[dict[str, dict[str, float]], AfterValidator(_valid_parameters)] = field(default_factory=dict)
    drawn: list[ModelName] | None = None
    replayed: str = "ensemble"
    measure: Measure = "mean"
    reach: Duration | None = None
    missions: Missions = field(default_factory=list)
    show_classes: bool = False
    show_all: bool = False
    period: Duration | None = None
    mission: Duration | None = None
    next_faults: Annotated[int, Field(ge=1, le=10**9)] = 5
    target_reliability: Chance = 0.9
    target_mtbf: Duration | None = None
    target_remaining: Annotated[float, Field(ge=0.01, le=1e9)] = 5.0


@dataclass
class OtherModelSettings:
    asked: list[OtherModel] = field(default_factory=list)
    """The models that are fitted, on the page and in the report."""
    covariates: list[str] | None = None
    link: Literal["logit", "probit", "cloglog"] | None = None
    phases: Annotated[int, Field(ge=1, le=10)] | None = None
    """For these three, None is the choice by AIC."""
    profile: dict[str, Annotated[list[float], Field(max_length=1000)]] = field(default_factory=dict)
    """Each measure in the coming periods. Its last value carries on."""


@dataclass
class ReleaseSettings:
    scheme: Literal["warranty", "life"] = "warranty"
    currency: Annotated[str, Field(max_length=LONGEST_CURRENCY)] = ""
    per_time: PerTime | None = None
    fix_in_field: Amount | None = None
    severe_fix_in_field: Amount | None = None
    per_open_defect: Amount = 0.0
    fix_in_test: Amount | None = None
    fixed: Amount = 0.0
    warranty: DurationOrZero | None = None
    warranty_sd: DurationOrZero = 0.0
    growth_continues: bool = True
    field_ratio: Ratio | None = None
    """None is the estimate from earlier releases, or else 1."""
    life: DurationOrZero | None = None
    endless_life: bool = False
    from_today: bool = True
    use_deadline: bool = False
    deadline_date: date | None = None
    deadline_time: Length | None = None
    use_reliability: bool = False
    reliability: Chance = 0.9
    mission: Duration | None = None
    held_defaults: dict[str, Length] = field(default_factory=dict)
    """Defaults as they were before newer data came, so that only the data move the date."""

    @property
    def has_costs(self) -> bool:
        """Whether the user has given both costs. Otherwise they are an example."""
        return self.per_time is not None and self.fix_in_field is not None


@dataclass
class CriteriaSettings:
    ticked: list[CriterionName] = field(default_factory=list)
    like_earlier: bool = False
    """Whether the earlier releases give the limits on open and new defects that are not ticked."""
    open_defects: Count | None = None
    open_severe: Count | None = None
    new_defects: Count | None = None
    new_severe: Count | None = None
    cases_run: Annotated[float, _within(CRITERIA["cases_run"].bounds)] | None = None
    pass_rate: Annotated[float, _within(CRITERIA["pass_rate"].bounds)] | None = None
    """Both in percent."""
    total_cases: Annotated[int, _within(ranges.TOTAL_CASES)] | None = None
    """None is the sum of those planned."""
    period: Duration | None = None
    reliability: Chance | None = None
    mission: Duration | None = None
    mtbf: Duration | None = None
    confidence: Annotated[float, _within(ranges.CONFIDENCE)] = 0.8
    accepted: list[str] = field(default_factory=list)
    """The open severe defects that may ship as known issues."""
    fix_pace: Pace = 1.0
    test_pace: Pace = 1.0
    """These two are a what-if, as multiples of the recent pace."""

    def __post_init__(self) -> None:
        for name in self.ticked:
            if criterion_named(name).bounds and getattr(self, name) is None:
                raise InputError(msg("The criterion “{name}” is ticked, but has no limit. Give it one.", name=name))

    @property
    def are_set(self) -> bool:
        return self.like_earlier or bool(self.ticked)

    def needs_length(self, length: Literal["after", "mission"]) -> bool:
        """Whether some criterion is judged over this length of time."""
        if length == "after" and self.like_earlier:
            return True
        return any(criterion_named(name).judged_over == length for name in self.ticked)


@dataclass
class HistorySettings:
    dates: dict[str, Day] = field(default_factory=dict)
    """When each release shipped or is to ship, by name. The name is "" for a log that is not split into releases."""
    times: dict[str, Amount] = field(default_factory=dict)
    """The same for histories without a calendar, each on its own clock."""
    left_out: list[str] = field(default_factory=list)
    align: Literal["release", "start"] = "release"


@dataclass
class DefectSettings:
    group_by: str | None = None
    cross_down: str | None = None
    cross_across: str | None = None
    """These three name columns. None, or one that the log does not have, leaves the choice to the page."""
    sizes: dict[str, Annotated[float, Field(ge=SMALLEST, le=LARGEST)]] = field(default_factory=dict)
    cases: dict[str, Amount] = field(default_factory=dict)
    """The test cases that the table of sizes gives. They outrank those counted in the test results."""
    unit: Annotated[str, Field(max_length=LONGEST_UNIT)] = ""
    defects_from: Amount | None = None
    defects_to: Amount | None = None
    tests_from: Amount | None = None
    tests_to: Amount | None = None
    """The target ranges, per unit of size."""

    def take(self, table: Sizes) -> None:
        self.sizes = dict(table.sizes)
        self.cases = dict(table.cases)
        self.unit = table.unit[:LONGEST_UNIT] or self.unit


@dataclass
class ModuleRow:
    name: str | None = None
    a: float | None = None
    r: float | None = None
    weight: float | None = None
    gamma: float | None = None
    minimum: float | None = None
    maximum: float | None = None


@dataclass
class Adjustment:
    """What the user adds to a module that is estimated from the log."""

    spent: float | None = None
    weight: float | None = None
    minimum: float | None = None
    maximum: float | None = None


@dataclass
class EffortSettings:
    used: bool = False
    """Whether the page has shown a split. The command then takes the page's defaults."""
    source: Literal["log", "table"] | None = None
    split_by: str | None = None
    """The column whose values are the modules, where the log has no component column."""
    rows: list[ModuleRow] = field(default_factory=list)
    adjustments: dict[str, Adjustment] = field(default_factory=dict)
    spent_from_log: bool | None = None
    unit: str = ""
    budget: Amount | None = None
    goal: Literal["faults", "cost"] = "faults"
    per_effort: Amount | None = None
    fix_in_test: Amount | None = None
    fix_later: Amount | None = None
    use_reliability: bool = False
    reliability: Chance = 0.8
    mission: Length | None = None
    target: Length | None = None
    # Growth against effort
    model: ModelName | Literal[""] = ""
    shape: str | None = None
    plan: list[Annotated[float, _Clock.RATE]] = field(default_factory=list)
    priced: Literal["effort", "time"] = "effort"
    effort_price: Amount | None = None
    time_price: PerTime | None = None


@dataclass
class ModelFreeSettings:
    predictor: Predictor = "ensemble"
    order: Annotated[int, Field(ge=1, le=6)] = 2
    bins: Annotated[int, Field(ge=10, le=500)] = 100
    weighting: Literal["equal", "own", "random"] = "equal"
    weights: list[float] = field(default_factory=lambda: [1.0, 1.0, 1.0])


@dataclass
class SimulationSettings:
    basis: Literal["forecast", "known"] | None = None
    """With "known", every path has the same total. Otherwise each takes its own from `ModelSettings.pinned`."""
    horizon: Duration | None = None
    """How far ahead of today this page and Effort count defects."""
    change: Literal["step", "ramp"] = "step"
    factor: Amount = 2.0
    """The testers' pace, as a multiple of today's."""
    fix_factor: Amount = 1.0
    wait: DurationOrZero | None = None
    learning: DurationOrZero | None = None
    capacity: Annotated[float, Field(ge=1, le=1e18)] | None = None
    share: Annotated[float, Field(ge=1, le=99.99)] = 95.0
    deadline_date: date | None = None
    deadline_time: Length | None = None
    noise: Noise | None = None
    noise_size: Amount = 1.0
    pace: Literal["today", "fitted"] = "today"
    change_at: DurationOrZero | None = None
    paper_form: bool = False
    """These two are for the fitted SDE, which runs from time 0."""


@dataclass
class EquationSettings:
    """The logistic SDE from time 0. None follows the typed curve."""

    start: Amount | None = None
    capacity: Amount | None = None
    rate: Amount | None = None
    sigma: Amount | None = None
    factor: Amount = 2.0
    change_at: Amount | None = None
    matched_noise: bool = True
    paper_form: bool = False


@dataclass
class TypedSettings:
    active: bool = False
    """Whether the Models, Release and Simulation pages and the report use this model in place of the data."""
    model: ModelName = "exponential"
    params: dict[str, float] = field(default_factory=dict)
    unit: Annotated[str, AfterValidator(lambda name: Unit(name).value)] = "day"
    today: Annotated[float, Field(ge=0, le=1e12)] = 0.0
    reach: Length | None = None
    missions: Missions = field(default_factory=list)
    target: Chance = 0.9
    measure: Measure = "mean"
    costs: ReleaseSettings = field(default_factory=ReleaseSettings)
    equation: EquationSettings = field(default_factory=EquationSettings)


@dataclass
class Settings:
    models: ModelSettings = field(default_factory=ModelSettings)
    other_models: OtherModelSettings = field(default_factory=OtherModelSettings)
    release: ReleaseSettings = field(default_factory=ReleaseSettings)
    criteria: CriteriaSettings = field(default_factory=CriteriaSettings)
    history: HistorySettings = field(default_factory=HistorySettings)
    defects: DefectSettings = field(default_factory=DefectSettings)
    effort: EffortSettings = field(default_factory=EffortSettings)
    model_free: ModelFreeSettings = field(default_factory=ModelFreeSettings)
    simulation: SimulationSettings = field(default_factory=SimulationSettings)
    typed: TypedSettings = field(default_factory=TypedSettings)
    example: ExampleName | None = None
    """The paper whose example these data and settings began as."""
    opinion: Annotated[str, Field(max_length=LONGEST_OPINION)] = ""
    """The QA lead's own words, for the report."""
    other_opinions: dict[str, Annotated[str, Field(max_length=LONGEST_OPINION)]] = field(default_factory=dict)
    """Those on the log's other releases, by name."""
    full_report: bool = False
    picture_format: Literal["png", "svg"] = "png"

    def as_chosen(self) -> "Settings":
        """Without what a page sets merely by being shown."""
        adjustments = {name: given for name, given in self.effort.adjustments.items() if given != Adjustment()}
        return replace(self, effort=replace(self.effort, used=False, adjustments=adjustments))

    def stretch_clock(self, factor: float) -> None:
        """Convert what was typed to a clock on which every length is `factor` times as many units."""
        for page in vars(self).values():
            if is_dataclass(page) and page is not self.typed:  # a typed model has a clock of its own
                _stretch(page, factor)


def _stretch(page: Any, factor: float) -> None:
    for setting in fields(page):
        value = getattr(page, setting.name)
        if not value or (clock := _clock_in(setting.type)) is None:
            continue
        by = factor**clock.value
        converted = [_converted(one, by) for one in value] if isinstance(value, list) else _converted(value, by)
        setattr(page, setting.name, converted)


def _clock_in(annotation: object) -> _Clock | None:
    """The mark in a type such as `Duration | None` or `list[Duration]`."""
    if isinstance(annotation, _Clock):
        return annotation
    return next(filter(None, map(_clock_in, get_args(annotation))), None)


def _converted(value: float, factor: float) -> float:
    """Only the noise of floating point is rounded off, so that a typed number comes back as itself."""
    product = value * factor
    rounded = float(f"{product:.10g}")
    if math.isclose(rounded, product, rel_tol=1e-14):
        product = rounded
    return min(max(product, 1e-12), 1e15) if value else value
