"""Tables of counts and of failure times."""

from datetime import date

import pytest
from histories import read_text

import srgm_core as srgm
from srgm_core.reading.counts.measures import measures_in
from srgm_core.reading.options import File, ReadOptions

WIDE = "Week,R1 hrs,R1 defects,R2 hrs,R2 defects\n1,50,6,40,3\n2,90,9,100,8\n3,120,10,,"


@pytest.mark.parametrize(
    ("text", "ends", "counts"),
    [
        ("FC,T\n5,1\n3,2\n4,3", [1, 2, 3], [5, 3, 4]),
        ("time,fault\n31,5\n30,3\n31,0", [31, 61, 92], [5, 3, 0]),
        ("Week;Defects\n14;5\n15;3\n16;4\n;12", [1, 2, 3], [5, 3, 4]),
        ("Week,Defects\n3,4\n2,3\n1,5", [1, 2, 3], [5, 3, 4]),
        ("Week,Defects\n51,5\n52,3\n1,4", [1, 2, 3], [5, 3, 4]),
        ("Day,Cumulative\n0,0\n2,5\n3,\n7,9", [2, 3, 7], [5, 0, 4]),
        ("週,検出数\n第1週,５件\n第2週,3件\n合 計,8件", [1, 2], [5, 3]),
        ('Month,Bugs\nJan,"1,204"\nFeb,980\nMar,310', [1, 2, 3], [1204, 980, 310]),
        ("Month,Bugs\n2025-01,7\n2025-02,4", [31, 59], [7, 4]),
        ("Date,Count\n2025-03-03,4\n2025-03-04,2\n2025-03-06,1", [1, 2, 3, 4], [4, 2, 0, 1]),
        ("Week,Module,Defects\n1,ui,4\n1,db,3\n2,ui,1\n2,db,2", [1, 2], [7, 3]),
        ("T FC\n1   5\n2   3\n3  14", [1, 2, 3], [5, 3, 14]),
        ("time,fault,indicator\n4,2,1\n6,1,0", [4, 10], [3, 1]),
    ],
)
def test_counts(text, ends, counts):
    data = read_text(text).data
    assert (list(data.points), list(data.counts)) == (ends, counts)


def test_a_weekly_date_closes_its_week_unless_told_otherwise():
    text = "Date,Defects\n2025-03-07,9\n2025-03-14,4"
    assert read_text(text).data.calendar.start == date(2025, 3, 1)
    assert read_text(text, dates_mark="start").data.calendar.start == date(2025, 3, 7)


def test_a_wide_table_asks_twice_and_finds_the_matching_effort():
    with pytest.raises(srgm.AmbiguityError, match="R1 defects, R2 defects"):
        read_text(WIDE)
    with pytest.raises(srgm.AmbiguityError, match="cumulative=True"):
        read_text(WIDE, count_column="R2 defects")
    data = read_text(WIDE, count_column="R2 defects", cumulative=True).data
    assert (list(data.counts), list(data.effort), data.unit) == ([3, 5], [40, 60], "week")


def test_running_totals_with_one_slip_do_not_pass_for_counts():
    totals = [3, 7, 12, 15, 19, 18, 24, 26, 27, 29, 30, 31]
    with pytest.raises(srgm.AmbiguityError):
        read_text("Week,Defects\n" + "\n".join(f"{week},{total}" for week, total in enumerate(totals, 1)))


@pytest.mark.parametrize(
    ("text", "times", "end"),
    [
        ("FT,FN\n3,1\n10,2", [3, 10], 10),
        ("IF\n2,5\n4\n-1,5", [2.5, 6.5], 8),
        ("IF\n2\n4\n(3)", [2, 6], 9),
        ("No;Time between failures (h)\n-;hours\n1;1.200,5\n2;0,5", [1200.5, 1201], 1201),
        ("indicator,time,fault\n1,2,0\n1,3,0\n0,9,0", [2, 5], 14),
    ],
)
def test_failure_times(text, times, end):
    data = read_text(text).data
    assert (list(data.points), data.end, data.grouped) == (times, end, False)


def test_the_user_sets_the_start_and_the_end_of_an_undated_clock():
    data = read_text("FT\n3\n10\n14\n30", start_time=5, end_time=20).data
    assert (list(data.points), data.end) == ([5, 9], 15)
    assert list(read_text("T,FC\n1,5\n2,3", end_time=6).data.points) == [1, 2, 6]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T,FC\n1,5\n2,many\n3,1", r"“many” \(row 3\)"),
        ("T,FC\n1,5\nsoon,4\n3,1\n4,1", "no readable period"),
        ("IF\n4\n-2\n5", r"“-2” \(row 3\)"),
        ("T,FC\n1,0\n2,0", "no defects"),
        ("FN;IF\n1;1,234\n2;15", "decimal or a thousands"),
        ("7\n3\n4\n1", "What do they hold"),
    ],
)
def test_refusals_and_questions(text, cause):
    with pytest.raises(srgm.InputError, match=cause):
        read_text(text)


def test_files_that_cover_the_same_periods_are_modules():
    files = [File(f"{name}.csv", f"time,fault\n31,{n}\n30,0\n31,1\n".encode()) for name, n in (("core", 5), ("ui", 2))]
    got = srgm.read(files)
    assert (got.data.points.tolist(), got.data.counts.tolist()) == ([31, 61, 92], [7, 0, 2])
    assert got.defects.groupby("component")["count"].sum().to_dict() == {"core": 6, "ui": 3}


def test_a_lone_column_keeps_the_spaces_in_its_name():
    assert read_text("failure time\n3\n9.5\n20\n").data.points.tolist() == [3, 9.5, 20]


@pytest.mark.parametrize("placeholder", ["NaN", "-", "N/A"])
def test_defects_whose_period_is_a_placeholder_are_refused(placeholder):
    with pytest.raises(srgm.InputError, match="no readable period"):
        read_text(f"time,fault\n{placeholder},11\n7,9\n7,4\n7,5\n")


def test_equal_values_are_no_sign_of_failure_times():
    with pytest.raises(srgm.AmbiguityError):
        read_text("time\n" + "7\n" * 14)


@pytest.mark.parametrize(
    "text",
    [
        "Week,Defects\nWeek 4,1\nWeek 3,2\nWeek 2,5\nWeek 1,9",
        "Week,Defects\nW10,2\nW8,9\nW11,1\nW9,5",
        "Week,Defects\nW2,1\nW1,2\nW52,5\nW51,9",
        "Week,Defects\n2,1\n1,2\n52,5\n51,9",
        "Week,Defects\nAlpha 2,9\nAlpha 4,5\nBeta 1,2\nBeta 3,1",
        "Week,Defects\nW1,9\nW2,5\nW1,2\nW2,1",
        "Week,Defects\nW20,9\nW40,5\nW8,2\nW28,1",
        "Week,Module,Defects\nW1,ui,6\nW1,db,3\nW2,ui,4\nW2,db,1\nW3,db,2\nW4,ui,1",
        "Week,Module,Defects\nW2,db,1\nW3,db,2\nW4,db,1\nW1,ui,9\nW2,ui,4",
        "Week,Module,Defects\n2,db,1\n3,db,2\n4,db,1\n1,ui,9\n2,ui,4",
        "Week,Module,Defects\n51,ui,6\n51,db,3\n52,ui,4\n52,db,1\n1,db,2\n2,ui,1",
        "Month,Module,Defects\nJan,ui,6\nJan,db,3\nFeb,ui,4\nFeb,db,1\nMar,db,2\nApr,ui,1",
        "Month,Module,Defects\nFeb,db,1\nMar,db,2\nJan,ui,9\nFeb,ui,4\nMar,ui,0\nApr,ui,1",
    ],
)
def test_periods_are_in_time_order_and_shared_by_modules_however_they_are_named(text):
    data = read_text(text, cumulative=False).data
    assert (list(data.points), list(data.counts)) == ([1, 2, 3, 4], [9, 5, 2, 1])


def test_running_totals_are_recognised_within_each_module():
    text = "Week,Module,Defects,Hours\n1,ui,9,40\n1,db,3,10\n2,ui,14,70\n2,db,4,20\n3,ui,16,90\n3,db,5,25"
    with pytest.raises(srgm.AmbiguityError, match=r"\(51 defects\).*\(21 defects\)"):
        read_text(text)
    data = read_text(text, cumulative=True).data
    assert (list(data.counts), list(data.effort)) == ([12, 6, 3], [50, 40, 25])


def test_a_modules_own_running_total_agrees_with_its_counts():
    text = "Week,Module,Defects,Cumulative defects\n1,ui,9,9\n1,db,3,3\n2,ui,5,14\n2,db,1,4"
    assert not read_text(text).notes
    assert "row 5" in str(read_text(text + "0").notes[0])


@pytest.mark.parametrize(
    ("options", "added"), [({"group": "week"}, [49, 147, 245]), ({"start": date(2025, 3, 21)}, [37, 39, 41])]
)
def test_a_running_measure_gives_what_each_interval_added(options, added):
    days = "".join(f"2025-03-{day + 2:02},{day % 3},{day**2}\n" for day in range(1, 22))
    reading = read_text("Date,Defects,Running coverage\n" + days, **options)
    assert measures_in(reading, ReadOptions(**options))["Running coverage"].tolist() == added


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("Week starting,Defects\n2025-03-03,9\n2025-03-10,4\n2025-03-17,2", [5, 10, 15]),
        ("Month,Defects\n2025-05,9\n2025-06,4\n2025-07,2", [22, 43, 66]),
    ],
)
def test_a_period_that_closes_at_a_weekend_has_only_its_own_working_days(text, ends):
    assert list(read_text(text, working_days=True).data.points) == ends


WEEKS = "Week starting,Defects\n2025-03-03,9\n2025-03-10,8\n2025-03-17,7\n2025-03-24,6"


@pytest.mark.parametrize(
    ("text", "options", "ends", "counts", "moved"),
    [
        (WEEKS, {"end": date(2025, 3, 22)}, [7, 14], [9, 8], True),
        (WEEKS, {"end": date(2025, 3, 23)}, [7, 14, 21], [9, 8, 7], False),
        (WEEKS, {"end": date(2025, 4, 2)}, [7, 14, 21, 28, 31], [9, 8, 7, 6, 0], False),
        (WEEKS, {"start": date(2025, 3, 15)}, [7, 14, 21], [8, 7, 6], True),
        (WEEKS, {"start": date(2025, 3, 10)}, [7, 14, 21], [8, 7, 6], False),
        (WEEKS, {"start": date(2025, 3, 5)}, [5, 12, 19, 26], [9, 8, 7, 6], False),
        ("Week,Defects\n1,9\n2,8\n3,7", {"end_time": 2.9}, [1, 2], [9, 8], True),
        ("Week,Defects\n1,9\n2,8\n3,7", {"end_time": 4}, [1, 2, 3, 4], [9, 8, 7, 0], False),
    ],
)
def test_a_period_is_never_divided(text, options, ends, counts, moved):
    got = read_text(text, **options)
    assert (list(got.data.points), list(got.data.counts)) == (ends, counts)
    assert any("cannot be divided" in str(note) for note in got.notes) == moved
