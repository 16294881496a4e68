"""One invented project, as many trackers and spreadsheets save it."""

import json
from pathlib import Path

import pytest

import srgm_core as srgm

EXPORTS = Path(__file__).with_name("exports")
CASES = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", [case for case in CASES if "refused" not in case], ids=lambda case: case["file"])
def test_read_as_saved(case):
    got = srgm.read(EXPORTS / case["file"], **case.get("options", {}))
    found = {"faults": got.data.total, "end": got.data.end, "first": str(got.first_date), "last": str(got.last_date)}
    assert {key: found[key] for key in found.keys() & case.keys()}.items() <= case.items()
    assert all(word in " ".join(map(str, got.notes)) for word in case.get("noted", []))
    assert got.account.rows_read == len(got.table)


@pytest.mark.parametrize("case", [case for case in CASES if "refused" in case], ids=lambda case: case["file"])
def test_refused_with_the_cause(case):
    with pytest.raises(srgm.InputError) as refusal:
        srgm.read(EXPORTS / case["file"])
    assert all(word in str(refusal.value) for word in case["refused"])
