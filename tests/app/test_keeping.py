"""Visitors' work across tabs and restarts, and the sidebar's word on saving."""

import errno
import os
import stat
import time
from dataclasses import replace

import pytest
from histories import tracker_export
from visits import counts_project, every_view, go, shown, visit

from srgm_app.project import Project, project_file
from srgm_app.serving import keeping, visitors
from srgm_app.serving.keeping import Folder
from srgm_app.serving.visitors import Shelf
from srgm_app.serving.work import Work
from srgm_core.reading.options import File

TOKEN = "a" * 64
UNSAVED = "Unsaved changes"


@pytest.fixture
def one_browser(monkeypatch):
    monkeypatch.setattr(visitors, "token_from", lambda _cookie: TOKEN)
    monkeypatch.setattr(visitors, "SHELF", Shelf())


@pytest.fixture(scope="module")
def work():
    return Work.of(counts_project([9, 7, 4, 3, 1]), "ja", unsaved=True)


def upload(app, name, content):
    return go(app, "pages/data.py").file_uploader[0].upload(name, content).run()


def reloaded():
    return shown(visit("pages/data.py"))


@pytest.mark.slow
def test_an_old_tab_with_the_sample_leaves_the_other_tabs_upload(one_browser):
    old, new = visit("pages/data.py"), visit("pages/data.py")
    upload(new, "mine.csv", tracker_export().encode())
    old.run()
    assert "mine.csv" in reloaded()
    old.session_state["project"].settings.release.per_time = 70.0
    old.run()
    assert "mine.csv" in reloaded()
    new.session_state["source.tab.open"] = "sample"
    new.run().selectbox("sample").select("ntds").run()
    assert "mine.csv" not in reloaded()


@pytest.mark.slow
def test_looking_at_the_sample_is_no_change(one_browser):
    assert [view for view, text in every_view(visit()) if UNSAVED in text] == []


@pytest.mark.slow
def test_changes_are_unsaved_until_undone_or_a_project_is_opened(one_browser, monkeypatch, work):
    saved = project_file.save(work.reopened())
    monkeypatch.setattr(project_file, "as_bytes", None)  # a rerun must not serialise
    app = upload(visit("pages/data.py"), "mine.csv", tracker_export().encode())
    assert UNSAVED in shown(app)
    assert UNSAVED in reloaded()
    assert UNSAVED not in shown(upload(app, "saved.json", saved))
    assert UNSAVED not in reloaded()
    app.session_state["limits.open"] = True
    go(app, "pages/release.py")
    assert UNSAVED in shown(app.checkbox("ReleaseSettings.from_today").uncheck().run())
    assert UNSAVED not in shown(app.checkbox("ReleaseSettings.from_today").check().run())


def kept_in(path, works, **bounds):
    shelf = Shelf(folder=(folder := Folder(path, **bounds)))
    for token, work in works.items():
        shelf.keep(token, work)
        folder.flush()
        time.sleep(0.02)  # file times are coarse
    return shelf, folder


def after_restart(path, token=TOKEN):
    return Shelf(folder=Folder(path)).find(token)


def test_work_survives_a_restart_as_a_private_project_file(tmp_path, work):
    (path := tmp_path / "kept").mkdir(0o755)
    kept_in(path, {TOKEN: work, "b" * 64: Work.of(Project())})
    (file,) = path.iterdir()
    assert [stat.S_IMODE(one.stat().st_mode) for one in (path, file)] == [0o700, 0o600]
    assert TOKEN not in file.name + file.read_text()
    assert project_file.restore(File(file.name, file.read_bytes())).data.total == 24
    assert (after_restart(path), after_restart(path, "b" * 64)) == (work, None)


def test_the_sample_displaces_kept_work_only_in_the_tab_that_showed_it(tmp_path, work):
    kept_in(tmp_path, {TOKEN: work})
    shelf, folder = kept_in(tmp_path, {TOKEN: (sample := Work.of(Project()))})
    assert after_restart(tmp_path) == work
    shelf.keep(TOKEN, sample, before=work)
    folder.flush()
    assert not list(tmp_path.iterdir())


def test_no_token_leads_out_of_the_folder(tmp_path, work):
    kept_in(tmp_path / "kept", {"../out": work, str(tmp_path / "out"): work})
    assert [path.name for path in tmp_path.iterdir()] == ["kept"]
    assert after_restart(tmp_path / "kept", "../out") == work


def test_the_folder_is_bounded_and_other_files_are_left_alone(tmp_path, work):
    others = {tmp_path / name for name in ("project.json", f"srgm-{'0' * 64}.json", ".srgm-1.tmp")}
    for other in others:
        other.write_bytes(project_file.save(work.reopened()))
        os.utime(other, (0, 0))
    shelf, folder = kept_in(tmp_path, {"a": work, "b": work}, max_bytes=int(2.5 * 2**20))
    for token in "ac":
        shelf.keep(token, work)
        folder.flush()
    assert [after_restart(tmp_path, token) for token in "abc"] == [work, None, work]
    first, second = set(tmp_path.iterdir()) - others
    (tmp_path / ".srgm-2.tmp").write_bytes(first.read_bytes()[:100])
    for file, hours in ((first, 25), (second, 23)):
        os.utime(file, (time.time() - hours * 3600,) * 2)
    Folder(tmp_path)
    assert set(tmp_path.iterdir()) == others | {second}


@pytest.mark.parametrize("length", [0, 200])
def test_a_damaged_file_is_skipped(tmp_path, work, length):
    kept_in(tmp_path, {TOKEN: work})
    (file,) = tmp_path.iterdir()
    os.truncate(file, length)
    assert after_restart(tmp_path) is None
    kept_in(tmp_path, {TOKEN: work})
    assert after_restart(tmp_path) == work


def test_a_full_disk_keeps_the_old_file_and_is_caught_up_with(tmp_path, work, monkeypatch, caplog):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    shelf, folder = kept_in(tmp_path, {TOKEN: work})
    with monkeypatch.context() as patch:
        patch.setattr(keeping.os, "fsync", full)
        shelf.keep(TOKEN, newer := replace(work, language="en"))
        folder.flush()
    assert (len(list(tmp_path.iterdir())), shelf.find(TOKEN), after_restart(tmp_path)) == (1, newer, work)
    assert "No space left" in caplog.text
    shelf.keep(TOKEN, newer)
    folder.flush()
    assert after_restart(tmp_path) == newer
