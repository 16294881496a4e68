from datetime import date

import pandas as pd
import pytest

import srgm_core as srgm


def working_days(first, last, **options):
    return srgm.read(pd.DataFrame({"Created": [first, last, last]}), working_days=True, **options).data.end


def test_england_has_easter_monday_and_scotland_does_not():
    days = [working_days("2026-04-02", "2026-04-07", country=place) for place in ("GB-ENG", "gb-sct")]
    assert days == [2, 3]


def test_an_unknown_subdivision_lists_the_known_ones():
    with pytest.raises(srgm.InputError, match="GB-ENG"):
        working_days("2026-04-02", "2026-04-07", country="GB-XYZ")


def test_the_year_end_break_is_off_the_clock():
    assert working_days("2025-12-26", "2026-01-05", country="JP", year_end_break=True) == 2


def test_the_weekend_can_be_other_days():
    reading = srgm.read(pd.DataFrame({"Created": ["2026-03-05"] * 3}), working_days=True, weekend=["fri", "sat"])
    assert reading.data.calendar.date_at(2) == date(2026, 3, 8)
    with pytest.raises(srgm.InputError, match="working day"):
        working_days("2026-03-02", "2026-03-09", weekend=["mon", "tue", "wed", "thu", "fri", "sat", "sun"])
