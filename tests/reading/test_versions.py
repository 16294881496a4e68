from datetime import date

import pytest
from histories import read_text

import srgm_core as srgm
from srgm_core.reading.options import File, ReadOptions
from srgm_core.reading.release_dates import read_release_dates

LOG = """Issue key,Issue Type,Created,Affects Version/s,Affects Version/s,Component/s
A-1,Bug,2025-01-06,1.0,,ui
A-2,Bug,2025-01-08,1.0,,api
A-3,Bug,2025-03-03,1.0,1.10,ui
A-4,Bug,2025-03-04,1.10,,ui
A-5,Task,2025-03-05,1.10,,ui
A-6,Bug,2025-03-06,,,ui
A-7,Bug,2025-03-07,1.10,,api
A-8,Bug,2025-03-20,unspecified,,api
"""
KNOWN = ["1.0", "1.10", "Spring"]


def test_a_release_counts_the_rows_that_name_it_and_accounts_for_the_rest():
    got = read_text(LOG, release="v1.10")
    assert (got.release, got.data.total, got.account.rows_read) == ("1.10", 3, 8)
    left_out = {reason.value: len(rows) for reason, rows in got.account.left_out.items()}
    assert left_out == {"not_a_defect": 1, "other_release": 2, "no_release": 2}
    assert got.data.calendar.date_at(got.data.end) == date(2025, 3, 20)


def test_without_a_choice_all_are_counted_as_before():
    got = read_text(LOG)
    assert (got.data.total, got.versions.several, got.versions.unnamed) == (7, True, 2)
    assert got.versions.likeliest_first == ["1.10", "1.0"]


def test_the_other_releases_follow_the_filters_and_stop_at_today():
    got = read_text(LOG, release="1.10", filters={"Component/s": ["ui"]}, end=date(2025, 3, 3), start=date(2025, 3, 1))
    assert {name: len(days) for name, days in got.versions.found.items()} == {"1.0": 2, "1.10": 1}
    old = got.versions.history("1.0", got.data.calendar, date(2025, 3, 3))
    assert (old.total, old.end, old.counts[-1]) == (2, 57, 1)


def test_a_mistyped_year_in_another_release_does_not_move_today():
    assert read_text(LOG + "A-9,Bug,2052-03-20,1.0,,ui", release="1.10").data.end == 18


def test_an_unknown_release_or_a_missing_column_is_refused():
    with pytest.raises(srgm.InputError, match=r"“2\.0” in “Affects Version/s”\. Choose from 1\.10, 1\.0"):
        read_text(LOG, release="2.0")
    with pytest.raises(srgm.InputError, match="no column holds versions"):
        read_text("Created\n2025-01-01", release="2.0")


@pytest.mark.parametrize(
    "text",
    [
        "1.0,2025-02-14\n1.10,2025-04-01",
        "1.0, 2025-02-14\n1.10, 2025-04-01\n",
        "1.0 2025-02-14\n1.10 2025-04-01",
        "v1.0\t14/Feb/25\nV1.10\t01/Apr/25",
        "Version;Status;Start date;Release date\n1.0;Released;06.01.2025;14.02.2025\n1.10;Open;03.03.2025;01.04.2025",
        "リリース日,バージョン\n2025年2月14日,１.０\n2025年4月1日,1.10",
    ],
)
def test_release_dates_are_read_as_people_write_them(text):
    dates, notes = read_release_dates(File("dates", text.encode()), KNOWN, ReadOptions())
    assert (dates, notes) == ({"1.0": date(2025, 2, 14), "1.10": date(2025, 4, 1)}, [])


def test_one_line_is_enough_and_unused_rows_are_named():
    assert read_release_dates(File("d", b"spring, 2025-05-01"), KNOWN, ReadOptions())[0] == {"Spring": date(2025, 5, 1)}
    text = b"1.0,2025-02-14\n7.0,2025-03-01\n1.10,soon\n8,2025-03-02"
    assert [str(note) for note in read_release_dates(File("d", text), KNOWN, ReadOptions())[1]] == [
        "Not in the log: “7.0” (row 2), “8” (row 4).",
        "No date could be read: “1.10” (row 3).",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1.0\n1.10", "no column of dates"), ("5,2025-01-01", "No release in"), ("1.0,01/02/2025", "either way round")],
)
def test_an_unusable_table_of_dates_says_why(text, cause):
    with pytest.raises(srgm.InputError, match=cause):
        read_release_dates(File("dates", text.encode()), KNOWN, ReadOptions())
