import gc
import time
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from srgm_core import caching
from srgm_core.caching import MOST_RESULTS, cached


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
