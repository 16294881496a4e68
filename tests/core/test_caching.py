import gc
import sys
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from histories import finished_log, read_text

import srgm_core as srgm
from srgm_app.project.arguments import cases_in
from srgm_app.project.source import AddedFile
from srgm_core import caching
from srgm_core.caching import MOST_RESULTS, cached
from srgm_core.reading.options import File


class Owner:
    def __init__(self):
        self.calls = 0

    @cached
    def work(self, *arguments, pause=0):
        self.calls += 1
        time.sleep(pause)
        return self, arguments


def test_arguments_are_compared_by_value_even_after_they_change():
    owner = Owner()
    settings = {"a": [1]}
    first = owner.work(settings)
    assert owner.work({"a": [1]}) is first
    settings["a"].append(2)
    assert owner.work(settings) is not first


def test_the_oldest_result_goes_first():
    owner = Owner()
    for number in [*range(MOST_RESULTS + 1), MOST_RESULTS, 0]:
        owner.work(number)
    assert owner.calls == MOST_RESULTS + 2


def test_results_go_with_their_owner_even_if_they_hold_it():
    owner = Owner()
    owner.work()
    alive = weakref.ref(owner)
    del owner
    gc.collect()
    assert alive() is None


def test_threads_that_ask_at_once_share_one_calculation():
    owner = Owner()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: owner.work(pause=0.05), range(4)))
    assert owner.calls == 1


def test_all_results_together_stay_within_the_bound(monkeypatch):
    monkeypatch.setattr(caching, "MOST_BYTES", 20 * 2**20)
    owners = [type("Owner", (), {})() for _ in range(50)]
    megabyte = caching.cached(lambda _owner: np.zeros(2**17))
    kept = [weakref.ref(megabyte(owner)) for owner in owners]
    assert 15 <= sum(result() is not None for result in kept) <= 20
    assert kept[-1]() is megabyte(owners[-1])


@pytest.mark.parametrize("content", [b"\0\1" * 500, b"Case ID,Result\nC1,Passed"], ids=["refused", "taken"])
def test_a_cache_does_not_keep_a_file_alive(content):
    reading = read_text(finished_log())
    file = File("cases.csv", bytes(bytearray(content)))
    held = sys.getrefcount(file.content)
    with suppress(srgm.InputError):
        cases_in(reading, (AddedFile(file),), None)
    gc.collect()
    still_held = sys.getrefcount(file.content)
    assert still_held == held


def test_a_long_text_is_not_kept():
    calls = []
    length = caching.cached_by_text(lambda text: calls.append(text) or len(text))
    assert [length(text) for text in ("a", "a", "b" * 999, "b" * 999)] == [1, 1, 999, 999]
    assert len(calls) == 3


def test_an_edit_to_a_result_changes_no_later_answer():
    reading = read_text(finished_log(blockers=3))
    answer = srgm.assess(reading, srgm.ExitCriteria(max_open=1), fix_pace=2)
    before = repr((answer, answer.levers, answer.what_if, answer.pricing.prices))
    rows = reading.defects
    rows["open"] = False
    rows.loc[0, "severe"] = False
    for listed in (answer.checks, answer.what_if.checks, answer.levers.limits, answer.pricing.prices, answer.holds):
        listed.clear()
    assert repr((answer, answer.levers, answer.what_if, answer.pricing.prices)) == before
    assert srgm.assess(reading, srgm.ExitCriteria(max_open=2)).blockers == 3
