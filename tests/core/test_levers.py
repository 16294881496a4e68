from datetime import date

import pytest

import srgm_core as srgm
from srgm_core.planning.readiness.levers import FIX_PACES, TEST_PACES
from srgm_core.samples import DEFAULT_SAMPLE

SHOP = srgm.read(DEFAULT_SAMPLE.file, release="2.4")
FEW_OPEN = srgm.ExitCriteria(max_open=10, max_open_severe=9)
FEW_NEW = srgm.ExitCriteria(max_open_severe=9, max_new=8, after=30)


def assess(criteria, day=date(2026, 12, 18), **more):
    return srgm.assess(SHOP, criteria, release_dates=DEFAULT_SAMPLE.release_dates | {"2.4": day}, **more)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("criteria", "name", "paces"), [(FEW_OPEN, "fix_pace", FIX_PACES), (FEW_NEW, "test_pace", TEST_PACES)]
)
def test_the_pace_named_is_the_least_that_reaches_the_confidence(criteria, name, paces):
    named = getattr(assess(criteria).levers, name)
    chances = {pace: assess(criteria, **{name: pace}).what_if.chance for pace in paces if pace <= named}
    assert [pace for pace, chance in chances.items() if chance >= 0.8] == [named]


def test_a_change_that_cannot_help_is_not_named():
    assert assess(FEW_NEW).levers.fix_pace is None
    assert assess(FEW_OPEN).levers.test_pace is None


def test_the_date_named_leaves_nothing_to_change():
    answer = assess(FEW_OPEN)
    assert answer.levers.time == answer.likely_time
    assert assess(FEW_OPEN, answer.likely_date).levers is None


def test_accepting_the_defects_named_keeps_the_promise():
    criteria = srgm.ExitCriteria(max_open_severe=1)
    soon = date(2026, 12, 2)
    keys = [defect.key for defect in assess(criteria, soon).levers.accept]
    assert assess(criteria, soon, known_issues=keys).chance >= 0.8
    assert assess(criteria, soon, known_issues=keys[:-1]).chance < 0.8


def test_both_paces_are_tried_where_neither_would_do():
    criteria = srgm.ExitCriteria(max_open=12, max_open_severe=9, max_new=8, after=30)
    pace = assess(criteria).levers.both_paces
    assert assess(criteria, fix_pace=pace, test_pace=pace).what_if.chance >= 0.8


def test_twice_the_pace_is_twice_the_time_for_new_defects_and_leaves_more_open():
    assert (
        assess(FEW_NEW, date(2026, 12, 7), test_pace=2).what_if.checks[1].chance
        == assess(FEW_NEW, date(2026, 12, 17)).checks[1].chance
    )
    assert assess(FEW_OPEN, test_pace=2).what_if.chance < assess(FEW_OPEN).chance


def test_a_what_if_changes_no_answer():
    plain, hopeful = assess(FEW_OPEN), assess(FEW_OPEN, fix_pace=100)
    assert hopeful.what_if.chance > 0.99
    assert (hopeful.state, hopeful.chance, hopeful.likely_date) == (plain.state, plain.chance, plain.likely_date)


@pytest.mark.parametrize("pace", [0, -1, float("nan")])
def test_an_impossible_pace_is_refused(pace):
    with pytest.raises(srgm.InputError, match="pace"):
        assess(FEW_OPEN, fix_pace=pace)


def test_each_criterion_gets_its_lever_although_another_still_fails():
    criteria = srgm.ExitCriteria(max_open=10, max_open_severe=9, max_new=0, after=30)
    levers = assess(criteria).levers
    assert levers.fix_pace is None
    assert list(levers.by_criterion) == ["open_defects", "new_defects"]
    pace = levers.by_criterion["open_defects"].fix_pace
    assert assess(criteria, fix_pace=pace).what_if.checks[0].chance >= 0.8


@pytest.mark.parametrize("confidence", [0.6, 0.8, 0.95])
def test_the_limits_named_give_the_confidence_and_none_can_be_lower(confidence):
    given = {"max_open": 8, "max_open_severe": 0, "max_new": 3, "max_new_severe": 50}

    def answer(limits):
        return assess(srgm.ExitCriteria(**given | limits, after=30, confidence=confidence))

    needed = answer({}).levers.limits
    assert set(needed) == {"max_open", "max_open_severe", "max_new"}
    assert answer(needed).chance >= confidence
    for name, limit in needed.items():
        assert answer(needed | {name: limit - 1}).chance < confidence


def test_for_today_the_limits_on_open_defects_are_the_counts():
    levers = srgm.assess(SHOP, srgm.ExitCriteria(max_open=5)).levers
    defects = SHOP.defects
    assert levers.limits == {"max_open": defects.open.sum(), "max_open_severe": (defects.open & defects.severe).sum()}
