"""`read` takes DataFrames and open files."""

import io
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import srgm_core as srgm
from srgm_core.reading import limits

SAMPLES = Path(srgm.__file__).parent / "samples"
LOG = "Key,Type,Created\nA-1,Bug,2025-05-01\nA-2,Task,2025-05-02\nA-3,Bug,2025-05-04\nA-4,Bug,2025-05-04\n"
DAILY = [1, 0, 0, 2]
JAPANESE = "No,発見日,現象\n1,2025/5/1,画面が固まる\n2,2025/5/4,保存できない\n3,2025/5/4,表示が崩れる\n"
COUNTS = [9, 7, 4, 2]


def log():
    return pd.read_csv(io.StringIO(LOG), parse_dates=["Created"])


def counts(source, **options):
    return srgm.read(source, **options).data.counts.tolist()


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.csv")), ids=lambda path: path.name)
def test_a_frame_reads_as_its_file_does(path):
    file, frame = srgm.read(path), srgm.read(pd.read_csv(path))
    assert frame.data.counts.tolist() == file.data.counts.tolist()
    assert frame.data.points == pytest.approx(file.data.points)
    assert (frame.first_date, list(frame.account.left_out)) == (file.first_date, list(file.account.left_out))


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.set_index("Created"),
        lambda frame: frame.set_index("Created", drop=False),
        lambda frame: frame.set_index("Created").rename_axis(None),
        lambda frame: frame.set_index(["Key", "Created"]),
        lambda frame: frame.set_axis([40, 3, 3, 7]),
        lambda frame: frame.astype("category"),
        lambda frame: frame.astype(object),
        lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
        lambda frame: frame.assign(Created=frame.Created.dt.date),
        lambda frame: frame.assign(Created=frame.Created.dt.to_period("D")),
        lambda frame: frame.assign(Created=frame.Created + pd.Timedelta("9h 1ns")),
        lambda frame: frame.assign(Created=frame.Created.dt.tz_localize("Asia/Tokyo")),
        lambda frame: frame.assign(Created=frame.Created.dt.strftime("%Y%m%d").astype(float)),
        lambda frame: frame.assign(Type=[{"name": name} for name in frame.Type]),
        lambda frame: frame.assign(pull_request=False),
        lambda frame: [frame[:2], frame[2:]],
    ],
)
def test_a_log_reads_however_pandas_holds_it(change):
    got = srgm.read(change(log()))
    assert (got.data.counts.tolist(), got.first_date) == (DAILY, date(2025, 5, 1))


def test_missing_values_are_empty_cells_and_the_frame_is_left_alone():
    frame = log().assign(Closed=pd.to_datetime(["2025-05-02", None, None, "2025-05-04"]), Component=["UI", *[None] * 3])
    before = frame.copy()
    assert srgm.read(frame).defects["open"].tolist() == [False, True, False]
    pd.testing.assert_frame_equal(frame, before)


def test_days_are_those_of_the_columns_zone_across_a_change_of_clocks():
    frame = pd.DataFrame({"Created": pd.to_datetime(["2025-03-29 00:30", "2025-03-31 00:30"]).tz_localize("CET")})
    assert srgm.read(frame).first_date == date(2025, 3, 29)
    assert srgm.read(frame, timezone="UTC").first_date == date(2025, 3, 28)


def test_lists_flags_and_releases():
    frame = log().assign(Labels=[["ui", "crash"], [], ["ui"], None], Version=[1.0, 1.0, 2.0, 2.0])
    assert srgm.read(frame, filters={"Labels": ["ui"]}, release="").data.total == 2
    assert srgm.read(frame, release="2.0").data.total == 2
    assert srgm.read(log().assign(pull_request=[True, False, False, False])).data.total == 2
    assert srgm.read(log().assign(Hard=[True, False, False, False])).hard_share == pytest.approx(1 / 3)


@pytest.mark.parametrize("dtype", ["int64", "float64", "float32", "Int64", "Float64", object])
def test_counts_of_any_type(dtype):
    assert counts(pd.DataFrame({"Week": [1, 2, 3, 4], "Defects": COUNTS}).astype(dtype)) == COUNTS


@pytest.mark.parametrize(
    "index",
    [
        pd.RangeIndex(1, 5, name="Week"),
        pd.date_range("2025-05-04", periods=4, freq="W"),
        pd.period_range("2025-05-04", periods=4, freq="W"),
        pd.period_range("2025-01", periods=4, freq="M"),
    ],
)
def test_a_series_of_counts(index):
    assert counts(pd.Series(COUNTS, index, name="Defects")) == COUNTS


def test_a_named_index_gives_the_times():
    frame = pd.DataFrame({"FC": COUNTS}, pd.Index([10, 20, 35, 50], name="T"))
    assert srgm.read(frame).data.points.tolist() == [10, 20, 35, 50]


def test_periods_across_and_columns_without_names():
    days = pd.date_range("2025-05-01", periods=6)
    assert counts(pd.DataFrame([[*COUNTS, 3, 1]], ["Defects"], days)) == [*COUNTS, 3, 1]
    assert counts(pd.DataFrame(COUNTS), form="counts", cumulative=False) == COUNTS


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_a_number_keeps_its_value(decimal):
    times = [1.125, 2.375, 10.625]
    assert srgm.read(pd.DataFrame({"FT": times}), decimal=decimal).data.points.tolist() == times
    with pytest.raises(srgm.InputError):
        srgm.read(pd.DataFrame({"Week": [1, 2, 3], "Defects": [5, 1.125, 2]}), decimal=decimal)


def test_durations_are_in_hours_or_the_unit_given():
    frame = pd.DataFrame({"FT": pd.to_timedelta(["6h", "12h", "2D"])})
    assert srgm.read(frame).data.points.tolist() == [6, 12, 48]
    assert srgm.read(frame, unit="day").data.points.tolist() == [0.25, 0.5, 2]


def test_open_files_are_read_and_stay_open(tmp_path):
    path = tmp_path / "台帳.csv"
    path.write_text(JAPANESE, "cp932")
    with path.open("rb") as binary, path.open(encoding="cp932") as text:
        assert counts(binary) == counts(text, encoding="cp932") == DAILY
        assert not binary.closed
        assert not text.closed


def test_a_workbook_in_memory():
    log().to_excel(book := io.BytesIO(), index=False)
    assert counts(io.BytesIO(book.getvalue())) == DAILY


def test_a_stream_that_trickles():
    class Trickle(io.BytesIO):
        def read(self, size):
            return super().read(min(size, 30))

    assert counts(Trickle(LOG.encode())) == DAILY


def test_a_list_may_mix_the_kinds(tmp_path):
    head, *rows = LOG.splitlines(keepends=True)
    (path := tmp_path / "page.csv").write_text(head + rows[0])
    assert counts([path, io.StringIO(head + rows[1]), io.BytesIO((head + rows[2]).encode()), log()[3:]]) == DAILY


def test_what_cannot_be_read_names_the_cause(monkeypatch):
    (closed := io.StringIO(LOG)).close()
    for source, cause in [
        (pd.DataFrame(), "DataFrame is empty"),
        ([log(), log()[:0]], "DataFrame 2 is empty"),
        (io.StringIO(), "is empty"),
        ([], "No file"),
        (closed, "open for reading"),
        (io.TextIOWrapper(io.BytesIO(JAPANESE.encode("cp932")), "utf-8"), 'mode "rb"'),
        (None, "type NoneType"),
        (LOG.encode(), "type bytes"),
        ({"Defects": COUNTS}, "type dict"),
        (np.array(COUNTS), "Give a path"),
    ]:
        with pytest.raises(srgm.InputError, match=cause):
            srgm.read(source)
    monkeypatch.setattr(limits, "FILE_BYTES", 20)
    for source in (io.StringIO(LOG), io.BytesIO(LOG.encode())):
        with pytest.raises(srgm.InputError, match="larger than"):
            srgm.read(source)


SIX_DAYS = pd.DataFrame(
    {"Created": pd.date_range("2025-05-01", periods=6), "Type": ["Bug", "Task"] * 3, "Version": [2.1] * 4 + [2.2] * 2}
)


@pytest.mark.parametrize("spelt", [str, pd.Timestamp, np.datetime64, lambda day: pd.Timestamp(f"{day} 23:00+09:00")])
def test_an_option_takes_a_date_as_text_or_a_timestamp(spelt):
    days = {"start": "2025-05-02", "end": "2025-05-06", "holidays": "2025-05-04", "tested_through": "2025-05-05"}
    data = srgm.read(SIX_DAYS, **{name: spelt(day) for name, day in days.items()}).data
    assert (data.counts.tolist(), data.tested_through) == ([0, 1, 1, 0], 3)


def test_an_option_that_is_no_date_is_named():
    with pytest.raises(srgm.InputError, match=r"option end .*YYYY-MM-DD"):
        srgm.read(SIX_DAYS, end="01/02/2025")


@pytest.mark.parametrize(
    ("options", "total"), [({"types": "Task"}, 3), ({"release": 2.1}, 2), ({"filters": {"Version": [2.2]}}, 1)]
)
def test_an_option_takes_one_value_or_a_number(options, total):
    assert srgm.read(SIX_DAYS, **options).data.total == total
