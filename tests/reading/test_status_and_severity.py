from datetime import date

import pytest
from histories import read_text

import srgm_core as srgm


def log(column, values, **options):
    return read_text(
        f"Created,{column}\n" + "".join(f'2025-03-03,"{value}"\n' for value in values), keep="all", **options
    )


@pytest.mark.parametrize(
    ("still_open", "closed"),
    [
        (["Open", "In Progress", "Reopened", "Patch Available", "Ready for test"], ["Resolved", "Closed", "Done"]),
        (["UNCONFIRMED", "NEW", "ASSIGNED"], ["RESOLVED", "VERIFIED"]),
        (["新規", "進行中", "フィードバック"], ["解決", "終了", "却下"]),
        (["未対応", "処理中", "確認待ち", "未完了", "保留"], ["処理済み", "完了", "修正済"]),
        (["Neu", "In Bearbeitung", "Not fixed"], ["Erledigt", "Closed - not fixed"]),
        (["opened", "Limbo"], ["closed"]),
    ],
)
def test_statuses(still_open, closed):
    assert log("Status", still_open + closed).defects["open"].tolist() == [True] * len(still_open) + [False] * len(
        closed
    )


@pytest.mark.parametrize(
    ("severe", "others"),
    [
        (["Blocker", "Critical"], ["Major", "Minor", "Trivial"]),
        (["Highest"], ["High", "Medium", "Low", "Lowest"]),
        (["High"], ["Normal", "Low"]),
        (["Urgent", "Immediate"], ["High", "Normal"]),
        (["1 - Critical"], ["2 - High", "3 - Medium"]),
        (["S1"], ["S2", "S3", "--"]),
        (["P0", "P1"], ["P2", "P10"]),
        (["高"], ["中", "低"]),
        (["急いで", "今すぐ"], ["高め", "通常"]),
        (["致命的", "重大"], ["軽微"]),
        (["S", "A"], ["B", "C"]),
        ([], ["Major", "Minor", "Non-critical"]),
    ],
)
def test_scales(severe, others):
    assert log("Priority", severe + others).defects["severe"].tolist() == [True] * len(severe) + [False] * len(others)


def test_labels_serve_where_there_is_no_scale():
    got = log("Labels", ["bug, priority: critical", "bug, critical-path", "crash reporter", "P2"])
    assert got.defects["severe"].tolist() == [True, False, False, False]


def test_the_user_maps_unknown_words():
    assert log("Status", ["red", "green"], open_values=("red",)).defects["open"].tolist() == [True, False]
    assert log("Priority", ["red", "green"], severe_values=("red",)).defects["severe"].tolist() == [True, False]


def test_open_is_as_of_today():
    text = (
        "Key,Status,Created,Resolved\nA,Closed,2025-03-03,2025-03-04\nB,Closed,2025-03-04,2025-03-20\n"
        "C,Reopened,2025-03-05,2025-03-06\nD,Shelved,2025-03-06,2025-03-07\nE,Closed,2025-03-07,\n"
    )
    assert read_text(text).defects["open"].tolist() == [False, False, True, False, False]
    then = read_text(text, end=date(2025, 3, 10)).defects
    assert then["open"].tolist() == [False, True, True, False, False]


def test_days_off_roll_back_at_the_end_and_forward_before_it():
    got = read_text("Created\n2026-08-14\n2026-08-15\n2026-08-21\n2026-08-22\n", working_days=True)
    assert (got.data.counts.tolist(), got.data.calendar.date_at(got.data.end)) == (
        [1, 1, 0, 0, 0, 2],
        date(2026, 8, 21),
    )
    assert read_text("Created\n2026-08-15\n", working_days=True).data.counts.tolist() == [1]


def test_public_holidays_are_off_the_clock_today_and_ahead():
    data = read_text("Created\n2026-04-27\n2026-05-08\n", working_days=True, country="jp").data
    assert data.end == 6  # Golden Week takes 29 April and 4 to 6 May
    assert data.calendar.time_by(date(2027, 2, 11)) == data.calendar.time_by(date(2027, 2, 10))
    with pytest.raises(srgm.InputError, match="such as JP"):
        read_text("Created\n2026-04-27\n", country="Atlantis")


def test_a_pause_keeps_the_unit():
    data = read_text("Created\n2026-04-27\n2026-05-01\n", pauses=(date(2026, 4, 29),)).data
    assert (data.end, data.unit) == (4, "day")
