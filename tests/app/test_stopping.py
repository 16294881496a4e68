"""How the command ends when its surroundings are awkward."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from histories import tracker_export
from visits import go, visit

from srgm_app.cli import main
from srgm_app.project.project_file import restore
from srgm_core.reading.options import File

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals, and file names of any bytes")
SRGM = Path(sys.executable).with_name("srgm")
NTDS = Path(__file__).parents[2] / "srgm_core/samples/ntds.csv"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "closed"),
    [(["--help"], "stdout"), (["gate", "--help"], "stdout"), (["inspect", NTDS], "stdout"), (["--nope"], "stderr")],
)
def test_a_closed_pipe_exits_with_141(arguments, closed):
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    ended = subprocess.run([SRGM, *arguments], **streams, check=False)
    os.close(writer)
    assert (ended.returncode, ended.stdout or ended.stderr or b"") == (141, b"")


@pytest.mark.slow
def test_ctrl_c_exits_with_130(tmp_path):
    os.mkfifo(log := tmp_path / "log.csv")
    heed = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731 - a background job inherits SIG_IGN
    with subprocess.Popen([SRGM, "gate", log, "--ready"], stderr=subprocess.PIPE, preexec_fn=heed) as gate:
        with log.open("w"):  # returns once the command is reading
            gate.send_signal(signal.SIGINT)
        assert (gate.communicate(timeout=30)[1], gate.returncode) == (b"", 130)


def test_ctrl_c_that_an_import_turns_into_another_error_is_no_fault(monkeypatch):
    def interrupted(_name):
        raise ImportError from KeyboardInterrupt()

    monkeypatch.setattr("srgm_app.cli.import_module", interrupted)
    result = run("fit", NTDS)
    assert (result.exit_code, result.output) == (130, "")


@pytest.mark.parametrize(("name", "shown"), [("障害表".encode("cp932"), "障害表"), (b"caf\xe9", "caf\ufffd")])
def test_a_name_in_another_encoding_is_made_legible(tmp_path, name, shown):
    (log := tmp_path / os.fsdecode(name + b".csv")).write_text(tracker_export())
    result = run("report", log, "--accept", os.fsdecode(name), "-o", (saved := log.with_suffix(".json")), "--json")
    assert json.loads(saved.read_bytes())["files"][0]["name"] == f"{shown}.csv"
    assert json.loads(result.stdout)["output"].endswith(f"{shown}.json")
    assert f"{shown}.txt cannot be opened" in run("inspect", log.with_suffix(".txt")).stderr


def test_an_output_name_that_is_too_long_is_bad_input(tmp_path):
    result = run("report", NTDS, "-o", tmp_path / f"{'x' * 300}.json")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "too long" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(("day", "code", "bound"), [("9999-12-31", 0, "2999-12-31"), ("0001-01-01", 2, "1900-01-01")])
def test_dates_at_the_calendars_ends_give_no_traceback(tmp_path, day, code, bound):
    saved = json.loads(Path(__file__).with_name("project_v1.json").read_bytes())
    saved["settings"]["release"] |= {"use_deadline": True, "deadline_date": day}
    saved["settings"]["simulation"]["deadline_date"] = saved["earlier"]["start"] = day
    (path := tmp_path / "saved.json").write_text(json.dumps(saved))
    assert run("release", path).exit_code == code
    app = visit(project=restore(File(path.name, path.read_bytes())))
    app.session_state["simulation.tab.open"] = "paths"
    for script in ("pages/release.py", "pages/simulation.py"):
        assert day in [box.value.isoformat() for box in go(app, script).date_input]
    refusals = [run("release", path, "--release-date", day)]
    saved["settings"]["history"] = {"dates": {"": day}}
    path.write_text(json.dumps(saved))
    for refused in (*refusals, run("release", path)):
        assert (refused.exit_code, bound in refused.stderr) == (2, True)
