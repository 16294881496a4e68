"""Invented rows under the headers and default values that MantisBT, Redmine and ZenTao have in each language.

locales.json lists the values in each tracker's own order. Mantis falls back on English where a translation has a gap,
and so do these exports. A Mantis line's "updated" is mostly the label "Last Update", and a line with "headers_from"
has the labels of the same fields in Mantis's e-mails.
"""

import csv
import json
from datetime import date
from pathlib import Path

import pytest

import srgm_core as srgm
from srgm_core.reading import vocabulary
from srgm_core.reading.column_names import HEADERS
from srgm_core.reading.meanings import tracker_words
from srgm_core.reading.options import Role

LOCALES = json.loads(Path(__file__).with_name("locales.json").read_text(encoding="utf-8"))
ENGLISH = next(entry for entry in LOCALES if entry["locale"] == "english")
FIRST = date(2024, 3, 13)
ROLES = {
    "created": Role.FOUND,
    "status": Role.STATUS,
    "resolution": Role.RESOLUTION,
    "severity": Role.SEVERITY,
    "type": Role.TYPE,
}


def each_locale(tracker):
    entries = [entry for entry in LOCALES if entry["tracker"] == tracker]
    return pytest.mark.parametrize("entry", entries, ids=[entry["locale"] for entry in entries])


def read_export(folder, headers, rows):
    """One row a day. The other dates come first, so that the order of the columns cannot pick the right one."""
    fields = sorted(headers, key=lambda field: field == "created")
    path = folder / "export.csv"
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(headers[field] for field in fields)
        for n, row in enumerate(rows):
            cells = {
                "id": 101 + n,
                "title": f"Report {n}",
                "category": "Core",
                "version": "2.1",
                "created": f"2024-03-{FIRST.day + n} 10:15",
                "updated": f"2024-05-{13 + n} 16:40",
                "start": f"2024-04-{13 + n}",
                "due": f"2024-06-{13 + n}",
            }
            writer.writerow((cells | row).get(field, "") for field in fields)
    return srgm.read(path)  # a question would be raised as an AmbiguityError


def check(got, headers, total):
    wanted = {role: headers[field] for field, role in ROLES.items() if field in headers}
    assert {role: got.layout.columns.get(role) for role in wanted} == wanted
    assert got.first_date == FIRST
    assert got.data.total == total


@pytest.mark.slow
@each_locale("mantis")
def test_mantis(tmp_path, entry):
    headers, entry = ENGLISH["headers"] | entry.get("headers", {}), ENGLISH | entry
    statuses, severities = entry["statuses"], entry["severities"][1:]
    rows = [
        {"resolution": resolution, "status": statuses[n % 7], "severity": severities[n % 7], "priority": "normal"}
        for n, resolution in enumerate(entry["resolutions"])
    ]
    got = read_export(tmp_path, headers, rows)
    check(got, headers, 7)
    assert {one.value for one in got.meanings if one.sense in ("rejected", "wish")} == set(entry["resolutions"][5:7])


@pytest.mark.slow
@each_locale("redmine")
def test_redmine(tmp_path, entry):
    (bug, *others), statuses = entry["types"], entry["statuses"]
    rows = [{"type": bug, "status": status} for status in statuses]
    rows += [{"type": other, "status": statuses[0]} for other in others]
    for n, row in enumerate(rows):
        row["priority"] = entry["priorities"][n % 5]
        row["closed"] = "2024-05-13 09:00" if row["status"] in statuses[4:] else ""
    got = read_export(tmp_path, entry["headers"], rows)
    check(got, entry["headers"], 5)
    assert got.layout.columns[Role.CLOSED] == entry["headers"]["closed"]


@each_locale("zentao")
def test_zentao(tmp_path, entry):
    active, _, closed = entry["statuses"]
    rows = [{"status": active, "resolved": "0000-00-00", "closed": "0000-00-00"}]
    rows += [
        {"status": closed, "resolution": resolution, "resolved": "2024-04-15", "closed": "2024-04-16"}
        for resolution in entry["resolutions"]
    ]
    for n, row in enumerate(rows):
        row |= {"class": entry["classes"][n % 3], "severity": 1 + n % 4, "priority": 3}
    check(read_export(tmp_path, entry["headers"], rows), entry["headers"], 7)


@pytest.mark.parametrize(
    ("names", "duplicate"),
    [
        ("缺陷编号,缺陷描述,功能模块,发现版本,严重等级,缺陷状态,处理结果,更新时间,解决时间,发现时间", "重复"),
        ("序号,问题描述,所属模块,测试版本,严重级别,当前状态,处理结果,修改时间,关闭时间,提交时间", "重复"),
        ("缺陷編號,問題描述,功能模組,發現版本,嚴重等級,處理狀態,處理結果,更新時間,關閉時間,發現日期", "重複"),
        ("결함 ID,결함 내용,모듈명,발견 버전,심각도,조치 상태,조치 결과,수정일자,조치일,발견일자", "중복"),
        ("순번,결함명,모듈,버전,결함 등급,진행 상태,처리 결과,최종 수정일,완료일자,접수일", "중복"),
    ],
    ids=["zh-cn-defects", "zh-cn-problems", "zh-tw", "ko-defects", "ko-reports"],
)
def test_ledgers(tmp_path, names, duplicate):
    fields = ("id", "title", "category", "version", "severity", "status", "resolution", "updated", "closed", "created")
    headers = dict(zip(fields, names.split(","), strict=True))
    rows = [
        {"severity": "B", "status": "Closed", "closed": "2024-04-15", "resolution": resolution}
        for resolution in ("", duplicate, "", "")
    ]
    got = read_export(tmp_path, headers, rows)
    check(got, headers, 3)
    assert set(got.layout.columns.values()) == set(headers.values()) - {headers["updated"]}


def test_no_header_has_two_meanings():
    for meaning, names in HEADERS.items():
        assert [name for name in names.split(",") if vocabulary.meaning(name) != meaning] == []


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("REJECTED", "KEPT"),
        ("REJECTED", "OPEN_STATUSES"),
        ("DEFECT_TYPES", "OTHER_TYPES"),
        ("CLOSED_STATUSES", "OPEN_STATUSES"),
        ("SEVERE", "NOT_SEVERE"),
        ("SEVERE", "WISHES"),
    ],
)
def test_opposed_lists_share_no_word(one, other):
    first, second = (set(map(vocabulary.words, getattr(tracker_words, name).split(","))) for name in (one, other))
    assert "" not in first | second
    assert not first & second
