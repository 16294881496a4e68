"""Where in time the rows of a table lie."""

import pytest
from histories import read_text

COUNTS = [5, 8, 6, 9, 7]


def table(name, labels, order=1):
    rows = [f"{label},{count}" for label, count in zip(labels.split(","), COUNTS, strict=True)]
    return read_text("\n".join([f"{name},Defects", *rows[::order]]))


@pytest.mark.parametrize("order", [1, -1], ids=["oldest first", "newest first"])
@pytest.mark.parametrize(
    ("name", "labels", "end"),
    [
        ("Week", "2025-W51,2025-W52,2026-W01,2026-W02,2026-W03", 5),
        ("Week", "202551,202552,202601,202602,202603", 5),
        ("年月", "202511,202512,202601,202602,202603", 5),
        ("Week", "6/16-6/20,6/23-6/27,6/30-7/4,7/7-7/11,7/14-7/18", 5),
        ("Week", "Week 1 (Jun 16),Week 2 (Jun 23),Week 3 (Jun 30),Week 4 (Jul 07),Week 5 (Jul 14)", 5),
        ("週", "6月第3週,6月第4週,7月第1週,7月第2週,7月第3週", 5),
        ("Month", "Nov,Dec,Jan,Feb,Mar", 5),
        ("開始日", "2025/6/2,2025/6/9,2025/6/16,2025/6/23,2025/6/30", 35),
        ("Week ending", "2025-06-06,2025-06-13,2025-06-20,2025-06-27,2025-06-29", 30),
    ],
)
def test_periods_are_in_order(name, labels, end, order):
    got = table(name, labels, order)
    assert (list(got.data.counts), got.data.end, got.cautions) == (COUNTS, end, ())


@pytest.mark.parametrize(
    ("labels", "ends"),
    [
        ("14,15,16,18,19", [1, 2, 3, 5, 6]),
        ("2025-06-06,2025-06-13,2025-06-20,2025-07-04,2025-07-11", [7, 14, 21, 35, 42]),
    ],
)
def test_a_missing_week_keeps_its_time_and_is_a_caution(labels, ends):
    got = table("Week", labels)
    assert list(got.data.points) == ends
    assert "row 5" in str(got.cautions[0])


def test_gaps_follow_their_failure_numbers():
    assert list(read_text("FN,IF\n3,20\n2,5\n1,3").data.points) == [3, 8, 28]
