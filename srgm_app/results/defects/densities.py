"""Each component's defect density and test density, and what its zone suggests."""

from collections.abc import Sequence

from srgm_app.project import Project
from srgm_app.project.arguments import results_of
from srgm_app.results.defects.breakdowns import group_column
from srgm_app.results.tables import Column, Table, decimals_for, first_few
from srgm_core.caching import cached
from srgm_core.messages import Message, msg
from srgm_core.planning.quality.breakdown import counts_by, groupings
from srgm_core.planning.quality.density import Density, Level, Target
from srgm_core.reading.cases.results import Results
from srgm_core.reading.vocabulary import key_for

_MOST_NAMED = 8
_LEVELS = {"low": msg("Below it"), "within": msg("Within it"), "high": msg("Above it")}
# By the level of the test density, and then that of the defect density. The most pressing zone comes first.
_ZONES: dict[tuple[Level, Level], Message] = {
    ("low", "high"): msg("many defects in few tests. More are likely to remain. Review the code, and test more."),
    ("within", "high"): msg("many defects in the planned tests. Review the design and the code that they came from."),
    ("high", "high"): msg("many defects in many tests. Look for a cause that they share."),
    ("low", "within"): msg("few tests have already found the usual number of defects. Add tests."),
    ("low", "low"): msg("few defects, but too few tests to tell why. Add tests."),
    ("within", "low"): msg("few defects in the planned tests. Check that the tests cover what could go wrong."),
    ("high", "within"): msg("the usual number of defects took many tests. Check for cases that repeat each other."),
    ("high", "low"): msg("few defects in many tests. The quality is likely to be good, if the tests are apt."),
    ("within", "within"): msg("both densities are on target."),
}


def _target(low: float | None, high: float | None) -> Target | None:
    return None if low is None or high is None or low > high else Target(low, high)


def _sized_column(project: Project) -> str | None:
    """The column whose values the table of sizes names most, so that grouping by another leaves the densities alone."""
    keys = set(map(key_for, project.settings.defects.sizes))

    def named(column: str) -> int:
        return len(keys.intersection(map(key_for, counts_by(project.reading, column).index)))

    first = group_column(project)
    return max([first, *groupings(project.reading)], key=named) if first and keys else None


def _found(project: Project) -> dict[str, int]:
    column = _sized_column(project)
    return counts_by(project.reading, column)["found"].to_dict() if column else {}  # type: ignore[return-value]


def densities(project: Project) -> list[Density]:
    """Empty without sizes."""
    settings = project.settings.defects
    found = {key_for(name): count for name, count in _found(project).items()}
    keys = frozenset(map(key_for, settings.sizes))
    if keys.isdisjoint(found):
        return []
    results = results_of(project)
    run = cached(Results.run_by_component)(results, keys) if results else {}
    targets = _target(settings.defects_from, settings.defects_to), _target(settings.tests_from, settings.tests_to)
    return [
        Density(name, size, found.get(key_for(name), 0), settings.cases.get(name, run.get(key_for(name))), *targets)
        for name, size in settings.sizes.items()
    ]


def unit_of(project: Project) -> object:
    return project.settings.defects.unit or msg("unit of size")


def defect_title(project: Project) -> Message:
    return msg("Defects per {unit}", unit=unit_of(project))


def test_title(project: Project) -> Message:
    return msg("Test cases per {unit}", unit=unit_of(project))


def _level(level: Level | None, *, is_uncertain: bool = False) -> Message | None:
    if level is None:
        return None
    return msg("{name} (?)", name=_LEVELS[level]) if is_uncertain else _LEVELS[level]


def table(project: Project, components: list[Density]) -> Table:
    def amounts(title: Message, values: list[float | None]) -> tuple[Column, list[float | None]]:
        smallest = min(filter(None, values), default=1)
        return Column(title, max(decimals_for(smallest), 1) if smallest < 100 else 0), values

    def against(target: Target | None) -> Column:
        return Column(msg("Target: {low} to {high}", low=target and target.low, high=target and target.high))

    first = components[0]
    columns: list[tuple[Column, Sequence[object]]] = [
        (Column(msg("Component")), [one.name for one in components]),
        amounts(msg("Size"), [one.size for one in components]),
        (Column(msg("Defects"), 0), [one.defects for one in components]),
        amounts(defect_title(project), [one.of_defects for one in components]),
        (against(first.defect_target), [_level(one.defect_level, is_uncertain=one.is_uncertain) for one in components]),
        (Column(msg("Test cases"), 0), [one.cases for one in components]),
        amounts(test_title(project), [one.of_tests for one in components]),
        (against(first.test_target), [_level(one.test_level) for one in components]),
    ]
    headers, cells = zip(*(pair for pair in columns if any(cell is not None for cell in pair[1])), strict=True)
    return Table(msg("Densities"), headers, list(zip(*cells, strict=True)))


def zoned(components: list[Density]) -> list[Density]:
    return [one for one in components if one.defect_level and one.test_level]


def off_target(project: Project) -> Message | None:
    names = [one.name for one in densities(project) if {one.defect_level, one.test_level} & {"low", "high"}]
    return msg("Outside their density target: {names}.", names=first_few(names, _MOST_NAMED)) if names else None


def zone_sentences(components: list[Density]) -> list[Message]:
    """One for each zone that has a component in it."""
    sentences = []
    for zone, advice in _ZONES.items():
        inside = [one for one in components if (one.test_level, one.defect_level) == zone]
        names = [msg("{name} (?)", name=one.name) if one.is_uncertain else one.name for one in inside]
        if names:
            sentences.append(msg("{names}: {advice}", names=first_few(names, _MOST_NAMED), advice=advice))
    return sentences


def notes(project: Project, components: list[Density]) -> list[Message]:
    """What limits the densities, and what is missing for the zones."""
    settings = project.settings.defects
    if not components:
        unknown = msg("No component in the table of sizes is in the log. Check their names.")
        return [unknown] if settings.sizes else []
    remarks = []
    if any(one.is_uncertain for one in components):
        remarks.append(
            msg("(?) marks a density that rests on so few defects that chance could put it in another zone.")
        )
    sized = set(map(key_for, settings.sizes))
    if without := [name for name in _found(project) if name and key_for(name) not in sized]:
        remarks.append(msg("These have defects, but no size: {names}.", names=first_few(without, _MOST_NAMED)))
    if clean := [one.name for one in components if not one.defects]:
        remarks.append(
            msg("No defect names these, so check their spelling: {names}.", names=first_few(clean, _MOST_NAMED))
        )
    if all(one.cases is None for one in components):
        remarks.append(msg("For test densities, add a column of cases, or load test results that name the components."))
    elif not zoned(components):
        remarks.append(msg("For the zones, give both target ranges, each with its lower number first."))
    return remarks
