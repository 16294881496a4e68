"""The split of the test budget, in words and tables."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import plotly.graph_objects as go

from srgm_app.charts.effort import split_chart
from srgm_app.project.settings import EffortSettings, ReleaseSettings
from srgm_app.project.terms import given
from srgm_app.results.effort.modules import ModuleSet
from srgm_app.results.effort.prices import Price, example_note, fix_prices, per_effort
from srgm_app.results.tables import Column, Figure, Table, decimals_for, few, first_few
from srgm_app.text import number, percent
from srgm_core.arrays import Floats
from srgm_core.clock import round_length
from srgm_core.messages import Message, msg
from srgm_core.planning.allocation.modules import MEANINGS, Modules
from srgm_core.planning.allocation.split import Allocation, Problem
from srgm_core.planning.costs import EffortCosts

_MOST_NAMED = 6
_EQUAL = msg("Equal split")
_BY_FOUND = msg("By defects found")
_BY_REMAINING = msg("By defects remaining")
_GAINS = {
    _EQUAL: msg("Gain over an equal split"),
    _BY_FOUND: msg("Gain over a split by defects found"),
    _BY_REMAINING: msg("Gain over a split by defects remaining"),
}


@dataclass(frozen=True, eq=False)
class Budgeting:
    """A module table under the user's settings. Its properties raise `InputError` for bad input."""

    given: ModuleSet
    settings: EffortSettings
    release: ReleaseSettings = field(default_factory=ReleaseSettings)

    @cached_property
    def modules(self) -> Modules:
        return Modules.of(self.given.table)

    @cached_property
    def default_budget(self) -> float:
        """About the budget that removes half of the defects."""
        a = self.modules.a + 1e-9
        r = self.modules.r
        free = Problem(Modules.of(self.given.table[["r"]].assign(a=a)))
        return round_length(max(free.reach(a.sum() / 2).budget, 1e-3 / r.max()))

    @property
    def default_mission(self) -> float:
        return round_length(0.5 / max(float((self.modules.gamma * self.modules.a).max()), 1e-12))

    @property
    def prices(self) -> tuple[Price, Price, Price]:
        """A fix in testing, a fix after release, and a unit of effort."""
        in_test, later = fix_prices(self.settings, self.release)
        saving = abs(later.start - in_test.start) or 1
        example = round_length(saving * (self.modules.a.sum() + 1e-9) / 4 / self.default_budget)
        on_release = per_effort(self.release, self.given.pace)
        return (
            in_test,
            later,
            Price(self.settings, "per_effort", msg("Cost of one unit of effort"), on_release, example),
        )

    @property
    def default_target(self) -> float:
        return round_length((float(self.modules.weight @ self.modules.a) + 1e-9) / 5)

    @cached_property
    def problem(self) -> Problem:
        settings = self.settings
        costs = EffortCosts(**{price.name: price.value for price in self.prices}) if settings.goal == "cost" else None
        reliability = settings.reliability if settings.use_reliability else None
        return Problem(self.modules, reliability, given(settings.mission, self.default_mission), costs)

    @cached_property
    def best(self) -> Allocation:
        return self.problem.split(given(self.settings.budget, self.default_budget))

    @cached_property
    def without_limits(self) -> Allocation:
        """The best split of the same effort with no minimum, maximum or reliability target."""
        none = np.zeros(len(self.modules.a))
        free = replace(self.modules, weight=self.problem.weight, minimum=none, maximum=none + math.inf)
        return Problem(free).split(float(self.best.effort.sum()))

    @cached_property
    def rivals(self) -> dict[Message, Allocation]:
        """The same budget split by rules of thumb, which heed no floors."""
        has_found_counts = "found" in self.given.table
        sizes = self.given.table["found" if has_found_counts else "a"].to_numpy(float) + 1e-300
        rules = {
            _EQUAL: np.ones(len(sizes)),
            _BY_FOUND if has_found_counts else _BY_REMAINING: sizes,
        }
        budget = self.best.budget
        return {name: Allocation(self.problem, budget, budget * parts / parts.sum()) for name, parts in rules.items()}

    @property
    def has_choice(self) -> bool:
        return len(self.modules.a) > 1

    @property
    def left_label(self) -> Message:
        return msg("Defects left") if (self.problem.weight == 1).all() else msg("Weighted defects left")

    def amount(self, effort: float) -> Message:
        return msg("{effort} {unit}", effort=float(effort), unit=self.given.unit)

    @cached_property
    def at_any_cost(self) -> Problem:
        """The problem in which every budget is spent, even where that does not pay."""
        return Problem(replace(self.modules, weight=self.problem.weight, minimum=self.problem.floors))

    def curve(self) -> tuple[Floats, Floats]:
        """Budgets, and the weighted defects that each leaves."""
        budgets = np.linspace(self.problem.least, 2.5 * max(self.best.budget, self.default_budget), 61)
        return budgets, np.array([self.at_any_cost.split(budget).weighted_remaining for budget in budgets])


def answer(plan: Budgeting) -> Message:
    best = plan.best
    top = int(plan.best.effort.argmax())
    if not best.effort.any():
        return msg("No effort is worth spending") if best.budget else msg("There is no budget to split")
    if not plan.has_choice:
        return msg("“{module}” is the only module, so there is nothing to split", module=plan.modules.labels()[0])
    return msg(
        "Give “{module}” the most: {effort} of {budget}",
        module=plan.modules.labels(np.array([top]))[0],
        effort=float(best.effort[top]),
        budget=plan.amount(best.budget),
    )


def outcome(plan: Budgeting) -> list[Message]:
    """What the split achieves, and how sure that is."""
    best = plan.best
    draws = plan.given.draws
    counts = {"before": few(float(plan.modules.a.sum())), "after": few(float(best.remaining.sum()))}
    sentences = [msg("This brings the expected remaining defects from {before} down to {after}.", **counts)]
    sentences.append(plan.given.basis)
    needs = plan.without_limits.effort
    if needs[best.effort.argmax()] < needs.max() * (1 - 1e-9):
        (neediest,) = plan.modules.labels(np.array([needs.argmax()]))
        sentences.append(
            msg("Only your limits put this module first. Without them, “{module}” would get the most.", module=neediest)
        )
    elif draws and plan.has_choice and best.effort.any():
        sentences.append(
            msg(
                "The chance that this module really needs the most is {first}, and that the split beats an equal "
                "one is {better}.",
                first=percent(draws.chance_of_same_first(best)),
                better=percent(draws.chance_better(best, plan.rivals[_EQUAL])),
            )
        )
    if best.unspent:
        why = msg("more would cost more than it saves") if best.marginal_gain else msg("no module can use more")
        sentences.append(msg("Leave {effort} unspent: {reason}.", effort=plan.amount(best.unspent), reason=why))
    return sentences + (example_note(plan.prices) if plan.problem.costs else [])


def remarks(plan: Budgeting) -> list[Message]:
    """Every module that gets nothing, or most of the budget, or rests on a weak estimate."""
    best = plan.best
    table = plan.given.table
    sentences = []

    def named(rows: np.ndarray) -> list[object]:
        names = plan.modules.labels(np.flatnonzero(rows))
        return first_few([msg("“{name}”", name=name) for name in names], _MOST_NAMED)

    if best.effort.any() and (idle := best.effort == 0).any():
        sentences.append(
            msg(
                "Nothing goes to {modules}: effort does more good elsewhere. A minimum overrides that.",
                modules=named(idle),
            )
        )
    if len(table) > 2 and (greedy := best.effort > 0.5 * best.budget).any():
        sentences.append(
            msg("Over half of the budget goes to {modules}. A maximum overrides that.", modules=named(greedy))
        )
    if "weakness" in table and plan.has_choice and (weak := table["weakness"].notna().to_numpy()).any():
        sentences.append(
            msg(
                "There is little evidence about {modules}, so those estimates borrow from the other modules.",
                modules=named(weak),
            )
        )
    return sentences


def interval(plan: Budgeting, split: Allocation) -> list[float] | None:
    """The 90% interval of the weighted defects left. None unless the modules are estimated."""
    if (draws := plan.given.draws) is None:
        return None
    low, high = (float(f"{end:.2g}") for end in np.quantile(draws.left(split), [0.05, 0.95]))
    return [min(low, split.weighted_remaining), max(high, split.weighted_remaining)]


def figures(plan: Budgeting) -> list[Figure]:
    best = plan.best
    before = float(plan.problem.weight @ plan.modules.a)
    ends = interval(plan, best)
    spread = msg("90% interval: {low} to {high}", low=few(ends[0]), high=few(ends[1])) if ends else None
    shown = [Figure(plan.left_label, few(best.weighted_remaining), spread, beside=msg("{count} today", count=before))]
    rivals = plan.rivals if plan.has_choice else {}
    for name, rival in rivals.items():
        ours, theirs = (split.weighted_remaining if split.cost is None else split.cost for split in (best, rival))
        if best.cost is None:
            detail = msg("That would leave {count}", count=few(theirs))
        else:
            detail = msg("That would cost {theirs}, against {ours}", theirs=theirs, ours=ours)
        gain = 1 - ours / theirs if theirs else 0
        value = percent(gain) if gain > -1e-9 else msg("None: it ignores your limits")
        shown.append(Figure(_GAINS[name], value, detail))
    gain = best.marginal_gain
    pace = msg("One defect takes about {effort}", effort=plan.amount(1 / gain)) if gain > 1e-6 else None
    return [*shown, Figure(msg("Defects found by one more unit of effort"), few(gain), pace)]


def chart(plan: Budgeting) -> go.Figure:
    rivals = {name: rival.effort for name, rival in plan.rivals.items()}
    return split_chart(plan.modules.labels(), plan.best.effort, rivals, plan.given.unit)


def split_table(plan: Budgeting) -> Table:
    best = plan.best
    table = plan.given.table
    modules = plan.modules
    places = decimals_for(float(np.median(modules.a)))
    mission = msg(
        "The chance of no failure during a period of use that is equal to {effort} of testing.",
        effort=plan.amount(plan.problem.mission),
    )
    columns = [
        Column(msg("Module")),
        Column(msg("Effort ({unit})", unit=plan.given.unit), decimals_for(float(best.effort.max()) or 1)),
        Column(msg("Share"), 0, percent=True),
        Column(msg("Defects now"), places, msg("The defects expected to remain today.")),
        Column(msg("Defects after"), places),
        Column(msg("Reliability"), 0, mission, percent=True),
    ]
    cells = [
        modules.labels(),
        best.effort,
        best.effort / (best.budget or math.inf),
        modules.a,
        best.remaining,
        best.reliability,
    ]
    if "weakness" in table:
        columns.append(Column(msg("Weak estimate")))
        cells.append(list(table["weakness"].fillna("")))
    return Table(msg("Effort by module"), columns, list(zip(*cells, strict=True)))


def estimates_table(given_set: ModuleSet) -> Table:
    columns = [
        Column(msg("Module")),
        Column(msg("Found"), 0),
        Column(MEANINGS["a"], 1),
        Column(msg("90% interval")),
        Column(MEANINGS["r"], help=msg("The share of what remains that one unit of effort finds.")),
        Column(msg("Weak estimate")),
    ]
    rows = [
        (
            row["name"],
            row["found"],
            row["a"],
            msg("{low} to {high}", low=round(row["a_low"], 1), high=round(row["a_high"], 1)),
            number(row["r"]),
            row["weakness"] or "",
        )
        for row in given_set.table.to_dict("records")
    ]
    return Table(msg("Estimates by module"), columns, rows)


def inputs_table(plan: Budgeting) -> Table:
    columns = [Column(msg("Module")), *map(Column, MEANINGS.values())]
    cells = [plan.modules.labels(), *(getattr(plan.modules, name) for name in MEANINGS)]
    return Table(msg("Module parameters"), columns, list(zip(*cells, strict=True)))
