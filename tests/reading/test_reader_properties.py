"""Any bytes give a result or an InputError, and the row account always adds up."""

import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import srgm_core as srgm
from srgm_core.reading.options import File

EXPORTS = [path.read_bytes() for path in sorted(Path(__file__).with_name("exports").iterdir())]
ODD = [path.read_bytes() for path in sorted(Path(__file__).with_name("oddities").iterdir()) if path.suffix != ".xlsx"]
EXPORTS += [content[:1500] for content in ODD]
TAGS = [
    "<table>",
    "</table>",
    "<tr>",
    "<td>",
    "<td rowspan=3>",
    "<td colspan=2>",
    "<td rowspan=0 colspan=0>",
    "<th>Created",
]
TAGS += [
    "<rss>",
    "<item>",
    "</item>",
    "<bug>",
    "</bug>",
    "<created>",
    "</created>",
    "<labels>",
    "</labels>",
    "<![x[",
    "&a;",
]
TAGS += ['<cell ss:index="3" ss:mergedown="2">', "<!DOCTYPE x [", "2024-01-15", "ID", "1", "<!--", "\n"]
NAMES = ["ID", "Created", "Updated", "Date", "Type", "Status", "T", "FC", "CFC", "IF", "FT", "time", "fault", "Week"]
NAMES += ["indicator", "Hours", "Module", "Defects", "Resolved", "Hard", "x", ""]
CELLS = ["", "0", "1", "2", "3", "17", "-4", "2,5", "1.234", "1e400", "45366", "Bug", "Duplicate", "Total", '"', "-"]
CELLS += ["2024-01-15", "2024-01-22", "01/02/2024", "13/02/24", "2204-01-01", "2024-01-16T23:00+09:00", "2024-03", "W2"]
CELLS += ["1/9", "2/29", "12/31", "Task", "Logic error", "4", "5", "Defects", "Week"]
quick = settings(
    max_examples=int(os.environ.get("SRGM_EXAMPLES", "150")), derandomize=True, deadline=None, database=None
)


def check(content, answer=0):
    options = {}
    for _ in range(8):
        try:
            got = srgm.read(File("any", content), **options)
        except srgm.AmbiguityError as question:
            str(question)  # its template and values must agree
            options |= question.choices[answer % len(question.choices)].options
        except srgm.InputError as error:
            str(error)
            return
        else:
            rows = np.concatenate([got.account.counted, *got.account.left_out.values()])
            assert sorted(rows) == list(range(len(got.table)))
            assert got.data.total == got.defects["count"].sum()
            assert got.layout.form == "counts" or got.data.total == len(got.account.counted)
            assert all(map(str, got.notes))
            return
    raise AssertionError("the questions never end")


@quick
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\xff\xfe", b'[{"', b"<html>", b"sep="]), st.binary())
def test_any_bytes(start, rest):
    check(start + rest)


@pytest.mark.slow
@quick
@given(st.sampled_from(EXPORTS), st.floats(0, 1), st.integers(0, 300), st.binary(max_size=8))
def test_damaged_exports(content, place, lost, added):
    at = int(place * len(content))
    check(content[:at] + added + content[at + lost :])


@pytest.mark.slow
@quick
@given(st.data(), st.lists(st.sampled_from(NAMES), min_size=1, max_size=4), st.sampled_from(",;\t"), st.integers(0, 4))
def test_tables_of_plausible_cells(data, names, separator, answer):
    columns = [st.sampled_from(data.draw(st.lists(st.sampled_from(CELLS), min_size=1, max_size=4))) for _ in names]
    rows = data.draw(st.lists(st.tuples(*columns), max_size=8))
    check("\n".join(map(separator.join, [names, *rows])).encode(), answer)


@quick
@given(st.sampled_from(["<html>", "<table><tr>", "<rss><channel>", "<bugzilla>"]), st.lists(st.sampled_from(TAGS)))
def test_any_markup(start, tags):
    check((start + "".join(tags)).encode())


@pytest.mark.slow
@quick
@given(
    st.lists(st.lists(st.sampled_from(CELLS + NAMES), max_size=7), max_size=8), st.sampled_from(", "), st.integers(0, 4)
)
def test_ragged_rows(rows, separator, answer):
    check("\n".join(map(separator.join, rows)).encode(), answer)


@pytest.mark.slow
@quick
@given(
    st.sampled_from(["", "Hours\n", "Some\nwords\n", "Week,1,2,3,4\n", ",1/9,1/10,1/11,1/12\n"]),
    st.sampled_from(["", "Defects", "Hours"]),
    st.integers(1, 5).flatmap(
        lambda n: st.lists(st.lists(st.sampled_from([0, 1, 2, 3, -1, 0.5]), min_size=n, max_size=n))
    ),
    st.integers(0, 4),
)
def test_tables_of_numbers(top, label, rows, answer):
    separator = "," if "," in top else " "
    check((top + "\n".join(separator.join(map(str, [label, *row])) for row in rows)).encode(), answer)
