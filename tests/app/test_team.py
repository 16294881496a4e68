import asyncio
import os

import pytest
from histories import finished_log, junit_report
from starlette.responses import PlainTextResponse
from visits import project_of, shown, visit

from srgm_app.project import Project
from srgm_app.project.criteria import set_criterion
from srgm_app.project.project_file import save
from srgm_app.results.assessment import assessment_of
from srgm_app.results.data import newer_export
from srgm_app.serving import team
from srgm_app.serving.access import Guard, Key
from srgm_core.messages import InputError

ROWS = finished_log().splitlines()
KEY = Key("a key that is long enough")


def write(path, rows):
    path.write_text("\n".join(ROWS[: rows + 1]))
    os.utime(path, (1e9 + rows, 1e9 + rows))
    return path


@pytest.fixture
def files(tmp_path):
    (saved := tmp_path / "project.json").write_bytes(save(project_of("\n".join(ROWS[:151]))))
    return team.TeamFiles(saved, [write(tmp_path / "log.csv", 200)], KEY)


def test_a_replaced_export_is_compared_with_the_one_before(files, tmp_path):
    assert files.current().project.data.total == 200
    write(tmp_path / "log.csv", 230)
    state = files.current()
    assert state.data_time.timestamp() == 1e9 + 230
    assert "30 more defects" in str(newer_export.sentences(state.project)[0])
    assert files.current() is state


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "is empty"), ("\n".join(ROWS[:90]).encode(), "cut off"), (None, "cannot be opened")]
)
def test_a_damaged_export_leaves_the_last_good_state_up_until_it_is_mended(files, tmp_path, content, cause):
    log = tmp_path / "log.csv"
    log.unlink() if content is None else log.write_bytes(content)
    assert files.current().project.data.total == 200
    assert cause in str(files.current().problem)
    write(log, 210)
    assert (files.current().project.data.total, files.current().problem) == (210, None)


def test_an_export_that_is_not_there_yet_is_no_reason_not_to_start(tmp_path):
    state = team.TeamFiles(write(tmp_path / "log.csv", 100), [tmp_path / "later.csv"], KEY).current()
    assert state.project.data.total == 100
    assert "later.csv" in str(state.problem)
    with pytest.raises(InputError, match="cannot be opened"):
        team.TeamFiles(tmp_path / "none.csv", [], KEY)


def test_copies_share_results_and_no_settings(files):
    one, other = files.current().copy(), files.current().copy()
    assert assessment_of(one) is assessment_of(other)
    one.settings.criteria.ticked.append("falling")
    assert not other.settings.criteria.ticked
    assert not files.current().project.settings.criteria.ticked
    assert assessment_of(one) is not assessment_of(other)


def test_another_upload_under_the_same_name_is_not_shared():
    assert Project().reading is Project().reading
    assert [project_of("\n".join(ROWS[:rows])).data.total for rows in (50, 60)] == [49, 59]


def test_a_page_that_is_reached_past_the_guard_shows_nothing(files, monkeypatch):
    monkeypatch.setattr(team, "FILES", files)
    assert shown(visit()) == ""


def first_reply(kind="http", path="/", query="", cookie=""):
    scope = {"type": kind, "path": path, "query_string": query.encode(), "headers": [(b"cookie", cookie.encode())]}
    sent = []

    async def send(message):
        sent.append(message)

    asyncio.run(Guard(PlainTextResponse("the project"), KEY)(scope, None, send))
    return sent[0]


@pytest.mark.parametrize("path", ["/", "/release", "/media/report.html", "/_stcore/upload_file/1/2"])
@pytest.mark.parametrize("query", ["", "key=", "key=wrong", "key=%E3%81%82"])
def test_nothing_is_served_without_the_key(path, query):
    assert first_reply(path=path, query=query, cookie=f"{KEY.cookie_name}=wrong")["status"] == 403
    assert first_reply("websocket", path, query)["type"] == "websocket.close"


def test_the_key_is_swapped_for_a_cookie_and_leaves_the_address():
    reply = first_reply(path="/release", query=KEY.added_to("").removeprefix("/?") + "&a=1")
    headers = {name.decode(): value.decode() for name, value in reply["headers"]}
    assert (reply["status"], headers["location"]) == (303, "./release?a=1")
    assert "HttpOnly" in headers["set-cookie"]
    assert "long enough" not in headers["set-cookie"]
    assert first_reply(cookie=headers["set-cookie"].partition(";")[0])["status"] == 200


def test_severe_defects_that_stop_arriving_do_not_turn_the_page_to_ready(tmp_path):
    lines = finished_log(blockers=7).splitlines()
    project = project_of("\n".join(lines))
    set_criterion(project, "open_severe", 0)
    (saved := tmp_path / "project.json").write_bytes(save(project))
    (log := tmp_path / "log.csv").write_text("\n".join(lines))
    files = team.TeamFiles(saved, [log], KEY)
    for night in (1, 2):
        log.write_text("\n".join([lines[0], *lines[8:], *(line.replace("A-", "B-") for line in lines[-7 * night :])]))
        os.utime(log, (2e9 + night, 2e9 + night))
        (guess,) = assessment_of(files.current().project).conditions
        assert len(guess.names) == 7


def test_a_nightly_file_of_results_counts_beside_the_nightly_log(tmp_path):
    (results := tmp_path / "results.xml").write_text(junit_report("Cart", adds="", empties="<failure/>"))
    os.utime(results, (1e9, 1e9))
    files = team.TeamFiles(write(tmp_path / "first.csv", 150), [write(tmp_path / "log.csv", 200), results], KEY)
    assert assessment_of(files.current().project).candidate.progress.pass_rate == 0.5
    results.write_text(junit_report("Cart", adds="", empties=""))
    assert assessment_of(files.current().project).candidate.progress.pass_rate == 1


@pytest.mark.parametrize(("path", "status"), [("/qa/_stcore/health", 200), ("/qa/", 403), ("/x/_stcore/health", 403)])
def test_under_a_base_path_only_its_own_health_check_is_open(path, status):
    sent = []

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "path": path, "headers": [], "query_string": b""}
    asyncio.run(Guard(PlainTextResponse("ok"), KEY, "qa/")(scope, None, send))
    assert sent[0]["status"] == status
