"""Invented rows under the headers, spellings and shapes that trackers and reliability tools write."""

import json
from datetime import date

import pytest
from histories import read_text

import srgm_core as srgm
from srgm_core.reading.meanings import kinds

ISSUES = [{"id": n, "title": "x", "created_at": f"2025-01-1{n}T08:00:00Z"} for n in (1, 2, 3)]


def summary(got):
    return got.data.total, got.first_date.day, got.last_date.day


@pytest.mark.parametrize(
    ("encoding", "header", "bug", "rejected", "spelling"),
    [
        ("utf-8", "이슈 키,이슈 유형,해결,업데이트,만듦", "버그", "중복", "{}/3월/24 8:41 오후"),
        ("utf-8", "问题关键字,问题类型,解决结果,已更新,创建日期", "故障", "重复", "{}/三月/24 8:41 下午"),
        (
            "utf-8",
            "Clave de incidencia,Tipo de Incidencia,Resolución,Actualizada,Creada",
            "Error",
            "Duplicado",
            "{}/mar/24",
        ),
        ("utf-8", "Clé de ticket,Type de ticket,Résolution,Mise à jour,Création", "Bug", "Doublon", "{}/mars/24"),
        ("utf-8", "Chave da item,Tipo de item,Resolução,Atualizado(a),Criado", "Bug", "Duplicado", "{}/mar/24"),
        ("utf-8", "Ключ проблемы,Тип задачи,Решение,Обновлено,Создано", "Ошибка", "Дубликат", "{}/мар/24 10:15"),
        ("utf-8", "Номер,Тип,Решение,Изменена,Создан", "Ошибка", "повтор", "2024-03-{}"),
        ("cp932", "ID,種別,解決状況,更新日,登録日", "バグ", "二重登録", "2024-03-{}"),
        ("cp1252", "#,Tipo,Situação,Alterado em,Criado em", "Defeito", "Rejeitada", "{}/03/2024 10:15 h"),
        ("cp1252", "#,Tracker,Stato,Aggiornato,Creato", "Segnalazione", "Rifiutato", "{}-03-2024 10:15"),
        ("cp1252", "#,Ärendetyp,Status,Uppdaterad,Skapad", "Bugg", "Avslagen", "2024-03-{} 10:15"),
        ("cp1254", "#,İş tipi,Durum,Güncellenme,Oluşturuldu", "Hata", "Reddedildi", "{}.03.2024 10:15"),
        ("big5", "#,追蹤標籤,狀態,更新日期,建立日期", "臭蟲", "已拒絕", "2024-03-{} 10:15"),
        ("utf-8", "bug_id,cf_type,resolution,delta_ts,creation_ts", "Defect", "duplicate", "2024-03-{} 10:15:00"),
    ],
)
def test_each_rule_applies_in_each_language(encoding, header, bug, rejected, spelling):
    rows = [(1, bug, "", 14), (2, "x", "", 15), (3, bug, rejected, 16), (1, bug, "", 14), (4, bug, "", 17)]
    lines = [f"{key},{kind},{end},{spelling.format(28)},{spelling.format(day)}" for key, kind, end, day in rows]
    assert summary(read_text("\n".join([header, *lines]), encoding)) == (2, 14, 17)


@pytest.mark.parametrize(
    "value",
    [
        "unable to duplicate",
        "Can't Duplicate",
        "Not a duplicate",
        "Fixed invalid pointer",
        "重複チェックを追加",
        "再現不可",
    ],
)
def test_outcomes_that_only_look_like_rejections(value):
    assert not kinds.looks_rejected(value)


@pytest.mark.parametrize(
    "value", ["Closed - Duplicate", "Duplicate of #12", "No.12と重複", "却下(仕様を確認)", "NOTABUG"]
)
def test_rejections_with_more_words(value):
    assert kinds.looks_rejected(value)


def test_the_resolution_is_the_column_that_holds_rejections():
    text = "ID,Resolved Reason,Reason,Created Date\n1,Fixed,Verified,3/14/2024\n2,,Duplicate,3/15/2024"
    assert read_text(text).data.total == 1


@pytest.mark.parametrize("header", ["id,number", "bug,x"])
@pytest.mark.parametrize("cell", ["1.23E+09", "TRUE"])
def test_rounded_ids_and_flags_merge_no_rows(header, cell):
    assert read_text(f"{header},created_at\n" + "".join(f"{cell},{n},2024-03-1{n}\n" for n in range(4))).data.total == 4


def test_placeholders_for_no_date():
    rows = ["2024-03-14,2024-03-16", "〃,NULL", "2024-03-17,-", "同上,-", *["-,-"] * 3]
    got = read_text("\n".join(["発見日,完了日", *rows]))
    assert list(got.data.counts) == [2, 0, 0, 2]
    assert got.defects["closed_time"].iloc[0] == 3
    assert list(got.account.left_out) == ["blank"]


def test_a_templates_example_row_is_no_defect():
    assert summary(read_text("No.,発生日\n記入例,2020/1/1\n1,2024/3/14\n2,2024/3/15")) == (2, 14, 15)


def test_azures_activity_date_is_not_the_date_found():
    with pytest.raises(srgm.AmbiguityError, match="only Activity Date"):
        read_text("ID,Work Item Type,Activity Date\n1,Bug,3/14/2024 9:05:01 PM")


def test_tracs_own_columns_hold_microseconds():
    text = "id,type,time,changetime\n1,defect,1710498000000000,1711498000000000"
    assert read_text(text).first_date == date(2024, 3, 15)


def test_a_date_column_of_unknown_meaning_is_named_or_asked_about():
    assert "“When”" in str(read_text("ID,Status,When\n1,New,2024-03-14").notes[0])
    with pytest.raises(srgm.AmbiguityError, match="Promised, Updated"):
        read_text("ID,Status,Promised,Updated\n1,New,2024-04-30,2024-03-14\n2,New,,2024-03-15")


@pytest.mark.parametrize("header", ["Date,Severity,Count", "発見日,No,件数"])
def test_a_tally_does_not_pass_for_a_log(header):
    text = f"{header}\n2024-03-14,1,5\n2024-03-15,2,3"
    with pytest.raises(srgm.AmbiguityError, match="Is each row one defect"):
        read_text(text)
    assert read_text(text, form="counts").data.total == 8


@pytest.mark.parametrize(
    "text",
    [
        'Id,Summary,Created\n1,a,2025-01-11\n"2,""b, c"",2025-01-12"\n3,d,2025-01-13',
        'Id,Summary,Created;;\n1,a,2025-01-11;;\n"2,""b, c"",2025-01-12";;\n3,d,2025-01-13;;',
        '"Id,""Summary"",Created"\n' + "".join(f'"{n},""b, c"",2025-01-1{n}"\n' for n in (1, 2, 3)),
        "Id,Summary,Created\n" + "".join(f'{n},"say \\"a\\", then b",2025-01-1{n}\n' for n in (1, 2, 3)),
        "Id,Summary,Created\n" + "".join(f'{n},"C:\\",2025-01-1{n}\n' for n in (1, 2, 3)),
        "".join(f'"Sunday, January 1{n}, 2025"\n' for n in (1, 2, 3)),
        json.dumps({"id": 1, "error": None, "result": {"bugs": ISSUES}}),
        json.dumps({issue["id"]: issue for issue in ISSUES}),
        "\n".join(json.dumps({"issue": issue}) for issue in ISSUES),
        "\n".join(json.dumps({"timestamp": 1760000000.5, "data": issue}) for issue in ISSUES),
        json.dumps([{"created": {"$date": {"$numberLong": str(1736510400000 + 86400000 * n)}}} for n in (1, 2, 3)]),
    ],
)
def test_quoting_and_wrappers(text):
    assert summary(read_text(text)) == (3, 11, 13)


@pytest.mark.parametrize(
    ("before", "after", "line"),
    [("```json\n", "\n```", 2), ("// saved today\n\n", "", 3), ("# issues\n", "", 2), ("/* page\n1 */ ", "", 2)],
)
@pytest.mark.parametrize("indent", [None, 2])
def test_json_behind_a_fence_or_comment_says_what_to_delete(before, after, line, indent):
    with pytest.raises(srgm.InputError, match=f"JSON .* line {line}.* Delete"):
        read_text(before + json.dumps(ISSUES, indent=indent) + after)


@pytest.mark.parametrize(("rows", "warned"), [(30, True), (100, True), (31, False)])
def test_one_full_page_of_json_warns(rows, warned):
    got = read_text(json.dumps([{"number": n, "createdAt": "2025-01-11"} for n in range(rows)]))
    assert any("one page" in str(note) for note in got.notes) == warned


@pytest.mark.parametrize(
    ("text", "points", "total", "end"),
    [
        ("T,FC,FN,IF\n4,1,1,4\n9,1,2,5\n12,1,3,3", [4, 9, 12], 3, 12),
        ("T,CFC,FC\n300,5,5\n520,10,5\n990,11,1", [300, 520, 990], 11, 990),
        ("T,FC,,\n1,2,1.5,0.25\n2,7,9,1\n3,1,4,0.5", [1, 2, 3], 10, 3),
        ("FC,test cases,blocks\n1,1,50.5\n1,4,2.5\n0,90,1.5", [1, 2, 3], 2, 3),
        ('"","time","fault","type"\n"1",3,0,1\n"2",5,0,1\n"3",9,0,0', [3, 8], 2, 17),
        ("時間間隔,フォールト数,指標\n3,0,1\n5,0,1\n7,0,0", [3, 8], 2, 15),
        ("Failure Number,Failure Interval Length,Day of Failure\n1,4,1\n2,20,2", [4, 24], 2, 24),
        ("time,fault,type\n4,2,1\n6,1,0", [4, 10], 4, 10),
        ("Data,,\nTime Interval,Failure Count,Failure Time\n1,2,0.5\n2,1,1\n,,1.5\nTotal Failures,3,2", [1, 2], 3, 2),
    ],
)
def test_tables_of_reliability_tools(text, points, total, end):
    data = read_text(text).data
    assert (list(data.points), data.total, data.end) == (points, total, end)


def test_a_count_of_one_beside_each_failure_number_is_a_list_of_failures():
    assert not read_text("T,FC,FN,IF\n4,1,1,4\n9,1,2,5").data.grouped


def test_without_a_header_only_whole_numbers_can_be_the_counts():
    assert list(read_text("1,2,1.5,0.25\n2,7,9,1\n3,1,4,0.5", form="counts").data.counts) == [2, 7, 1]
