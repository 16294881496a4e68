"""Trackers' XML, sheets that run across, merged cells, and other tools' data files."""

import io
from datetime import date

import pytest
import xlsxwriter

import srgm_core as srgm
from srgm_core.reading.options import File

JIRA = """<?xml version="1.0"?><rss><channel><issue start="0" end="2" total="7"/>
<item><key id="1">A-1</key><type>Bug</type><created>Tue, 9 Jan 2024 10:00:00 +0100</created><version>1.0</version>
<version>1.1</version><labels><label>ui</label><label>login</label></labels><summary>a \x0b &amp; b</summary>
<comments><comment created="Wed, 10 Jan 2024 10:00:00 +0100">x</comment></comments><customfields><customfield>
<customfieldname>Severity</customfieldname><customfieldvalues><customfieldvalue>Critical</customfieldvalue>
</customfieldvalues></customfield></customfields></item>
<item><key id="2">A-2</key><type>Task</type><created>Wed, 10 Jan 2024 10:00:00 +0100</created></item></channel></rss>"""


def read(text, **options):
    return srgm.read(File("log", text.encode()), **options)


def test_jiras_xml_gives_lists_custom_fields_and_its_total():
    got = read(JIRA, filters={"labels": ["login"]})
    assert got.defects[["version", "severity"]].to_numpy().tolist() == [["1.0, 1.1", "Critical"]]
    assert "there are 7 issues" in str(got.cautions[0])


def test_redmines_xml_names_things_in_attributes():
    issue = '<issue><id>{}</id><tracker id="1" name="{}"/><created_on>2024-01-09T10:00:00Z</created_on></issue>'
    assert (
        read(f'<issues total_count="2">{issue.format(1, "Bug")}{issue.format(2, "Feature")}</issues>').data.total == 1
    )


@pytest.mark.parametrize("body", ["<bugzilla><bug>&a;</bug></bugzilla>", "<table><tr><td>&a;</td></tr></table>"])
def test_xml_that_declares_entities_is_refused(body):
    with pytest.raises(srgm.InputError, match="declares XML entities"):
        read(f'<?xml version="1.0"?><!-- <a> --><!DOCTYPE x [<!ENTITY a "aaa">]>{body}')


def test_xml_that_breaks_off_names_the_line():
    with pytest.raises(srgm.InputError, match="line 7"):
        read(JIRA[:-30])


def test_a_list_in_several_html_tables_is_read_whole():
    table = "<table><tr><th>ID<th>Opened<tr><td>{}<td>2024-01-09</table>"
    assert read("<html>" + table.format(1) + table.format(2)).data.total == 2


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Plan\n,2025-03-03,2025-03-04,2025-03-05,2025-03-06,Total\nCases run,9,9,9,9,36\nBugs found,5,3,0,2,10", {}),
        ("項目,,3/13,3/14,3/15,3/16\nテスト,実施数,9,9,9,9\nバグ,検出数,5,3,0,2\n,修正数,1,4,2,2", {"year": 2025}),
        ("Date,45300,45301,45302,45303\nDefects,5,3,0,2", {}),
        ("Week,1,2,3,4\nDefects,5,3,0,2", {}),
        (",W1,W2,W3,W4\nDefects,5,3,0,2", {}),
    ],
)
def test_periods_that_run_across(text, options):
    assert read(text, **options).data.cumulative.tolist() == [5, 8, 8, 10]


def test_a_fault_in_a_sheet_that_runs_across_is_placed_by_its_column():
    with pytest.raises(srgm.InputError, match=r"“x” \(column D\)"):
        read("Week,1,2,3,4\nDefects,5,3,x,2")


def test_a_log_with_many_dates_in_a_row_does_not_run_across():
    rows = "".join(f"{n},2025-03-0{n},2025-04-0{n},2025-05-0{n},2025-06-0{n},3,4\n" for n in range(1, 4))
    assert read("ID,Created,Updated,Resolved,Due,Votes,Watchers\n" + rows).data.total == 3


def merged(header, rows, merges):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        for place in merges:
            sheet.merge_range(place, "")
        for number, row in enumerate([header, *rows]):
            sheet.write_row(number + 1, 1, row)
    return srgm.read(File("book", saved.getvalue()))


def test_a_merged_date_belongs_to_each_of_its_rows():
    rows = [[1, "2025-03-03", "a"], [2, None, "b"], [3, None, "c"], [4, "2025-03-04", "d"], [5, None, "e"]]
    got = merged(["No", "発見日", "現象"], rows, ["C3:C5"])
    assert (got.data.cumulative.tolist(), got.last_date) == ([3, 4], date(2025, 3, 4))
    assert "row 7" in str(got.notes[0])


def test_a_defect_that_takes_up_two_rows_counts_once():
    rows = [[1, "2025-03-03", "step 1"], [None, None, "step 2"], [2, "2025-03-04", "step 1"]]
    assert merged(["No", "発見日", "手順"], rows, ["B3:B4", "C3:C4"]).data.total == 2


def test_a_merged_count_is_not_repeated():
    rows = [["2025-03-03", 5], ["2025-03-04", None], ["2025-03-05", 2]]
    assert merged(["Date", "Defects"], rows, ["C3:C4"]).data.total == 7


def test_a_date_that_spans_rows_of_a_web_page():
    text = "<table><tr><th>Created<th>ID<tr><td rowspan=2>2025-03-03<td>1<tr><td>2<tr><td>2025-03-04<td>3</table>"
    assert read(text).data.cumulative.tolist() == [2, 3]


def test_casres_counts_with_a_row_for_each_severity():
    data = read("Hours\n1 4 40 1\n1 2 40 2\n2 3 56 1\n3 0 8 1\n4 1 8 1").data
    assert (data.cumulative.tolist(), data.points.tolist(), data.unit) == ([6, 9, 9, 10], [40, 96, 104, 112], "hour")


def test_casres_times_between_failures():
    data = read("Seconds\n1\t3\t1\n2\t30\t1\n3\t113\t2\n4\t81\t1").data
    assert (data.points.tolist(), data.unit) == ([3, 33, 146, 227], "second")


def test_a_header_between_prose_and_numbers_is_used():
    text = "System T, release 2\nCounted by us.\n\nWeek  Test hours  Defects\n1 40 5\n2 30 3\n3 45 0\n4 20 2\nEnd"
    got = read(text)
    assert (got.data.total, got.data.unit, got.defects["effort"].sum()) == (10, "week", 135)


def test_a_ledger_with_a_column_for_each_day_does_not_run_across():
    assert read("No,発見日,3/1,3/2,3/3,3/4\n1,2025-02-27,1,2,,\n2,2025-02-28,,3,1,1").data.total == 2
