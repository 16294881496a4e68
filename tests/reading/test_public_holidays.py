from datetime import date

import pandas as pd
import pytest
from histories import read_text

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


def calendar_in(country, **options):
    log = "Created\n" + "\n".join(f"2025-09-{day}" for day in range(20, 31))
    return read_text(log, working_days=True, country=country, **options).data.calendar


def notes_on(year, **options):
    return " ".join(map(str, read_text(f"Created\n{year}-09-21\n{year}-09-28", working_days=True, **options).notes))


@pytest.mark.filterwarnings("error")
def test_missing_holidays_are_noted_only_in_the_years_of_the_log():
    assert "not known" not in notes_on(2031, country="IN")  # the calendar runs on past 2035, the library's last year
    assert "not known" in notes_on(1999, country="IN")


def test_saturdays_that_count_by_the_countrys_calendar_are_noted():
    assert "Saturdays count" in notes_on(2025, country="HK")
    assert "Saturdays" not in notes_on(2025, country="HK", weekend=("sat", "sun")) + notes_on(2025, country="JP")


def test_a_make_up_sunday_in_china_is_a_working_day():
    calendar = calendar_in("CN")
    friday = calendar.time_at(date(2025, 9, 26))
    assert [calendar.date_at(friday + step) for step in (1, 2)] == [date(2025, 9, 28), date(2025, 9, 29)]


def test_a_country_brings_its_own_weekend_unless_one_is_chosen():
    assert calendar_in("SA").weekmask == "1111001"
    assert calendar_in("SA", weekend=("sat", "sun")).weekmask == "1111100"
