"""Slips that are easily made in a notebook."""

import io
from datetime import date
from zoneinfo import ZoneInfo

import pytest

import srgm_core as srgm

LOG = "Created\n2025-05-01T10:00:00Z\n2025-05-02T20:00:00Z\n"


@pytest.mark.parametrize("name", ["fit_all", "fit_gaps", "fit_phase_type", "change_points", "forecast", "backtest"])
def test_a_reading_is_no_history(name):
    with pytest.raises(srgm.InputError, match=r"Reading is not a history.*\.data"):
        getattr(srgm, name)(srgm.read(io.StringIO(LOG)))


def test_a_date_is_no_time():
    with pytest.raises(srgm.InputError, match="time_at"):
        srgm.forecast(srgm.FaultData.from_counts([9, 5, 3])).to_frame(date(2025, 6, 1))


def test_options_may_be_none_or_a_zone():
    got = srgm.read(io.StringIO(LOG), filters=None, pauses=None, timezone=ZoneInfo("Asia/Tokyo"))
    assert list(got.data.counts) == [1, 0, 1]


@pytest.mark.parametrize("options", [{"filters": ["bug"]}, {"end_time": "soon"}])
def test_an_option_of_the_wrong_kind_is_named(options):
    with pytest.raises(srgm.InputError, match=next(iter(options))):
        srgm.read(io.StringIO(LOG), **options)


def test_an_end_for_the_other_kind_of_clock_is_a_caution():
    assert "end_time" in str(srgm.read(io.StringIO(LOG), end_time=1).cautions[0])
