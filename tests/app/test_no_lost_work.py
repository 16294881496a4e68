"""An upload can be undone, another product's log inherits nothing in silence, and a refusal stays on its page."""

from datetime import date

from histories import finished_log, tracker_export
from visits import go, project_of, shown, tracker_project, visit

from srgm_app.project.arguments import candidate_of
from srgm_app.project.criteria import add_cases
from srgm_app.project.source import Source
from srgm_app.serving.visitors import Shelf
from srgm_app.serving.work import Work
from srgm_core.reading.options import File

DATA = "pages/data.py"
THREE = b"Created\n2026-03-02\n2026-03-03\n2026-03-05\n"


def upload(app, name, content):
    return go(app, DATA).file_uploader[0].upload(name, content).run()


def undo(app):
    return next(button for button in app.button if button.label.startswith("Undo")).click().run()


def an_hours_work():
    project = tracker_project()
    project.settings.criteria.ticked, project.settings.opinion = ["falling"], "Mine"
    project.settings.history.dates, project.settings.defects.sizes = {"": date(2025, 6, 20)}, {"core": 12.0}
    return project


def test_one_click_undoes_an_upload_and_another_redoes_it():
    before = Work.of(project := an_hours_work())
    app = upload(visit(DATA, project), "three.csv", THREE)
    assert app.session_state["project"].data.total == 3
    assert "need 10 defects" in shown(app)
    assert before.matches(undo(app).session_state["project"])
    assert undo(app).session_state["project"].data.total == 3


def test_the_same_file_uploaded_again_can_be_undone_too():
    before = Work.of(project := an_hours_work())
    app = upload(visit(DATA, project), "log.csv", tracker_export().encode())
    assert not app.session_state["project"].source.options.filters
    assert before.matches(undo(app).session_state["project"])


def test_replaced_work_takes_only_spare_room_and_is_the_first_to_go():
    work = Work.of(tracker_project())
    shelf = Shelf(2 * work.size)
    shelf.keep("a", work)
    shelf.keep_replaced("a", work)
    assert shelf.replaced("a") is work
    shelf.keep("b", work)
    shelf.keep_replaced("b", work)
    assert (shelf.find("a"), shelf.find("b"), shelf.replaced("a"), shelf.replaced("b")) == (work, work, None, None)


def test_another_product_gets_no_dates_or_sizes_and_is_told_of_the_criteria():
    app = upload(visit(DATA, an_hours_work()), "other.csv", finished_log().encode())
    settings = app.session_state["project"].settings
    assert (settings.history.dates, settings.defects.sizes, settings.criteria.ticked) == ({}, {}, ["falling"])
    assert "kept from log.csv, so check them: Exit criteria." in shown(app)


def test_a_later_export_of_the_same_log_keeps_them():
    project = an_hours_work()
    project.offer(Source((File("later.csv", tracker_export().encode()),)))
    assert project.settings.history.dates == {"": date(2025, 6, 20)}
    assert "Release dates, Sizes" in str(project.source.sorting_notes[0])


def test_a_refused_upload_changes_no_other_page_and_waits_on_its_own():
    app = visit(project=project_of(tracker_export()))

    def other_pages():
        return [(shown(go(app, script)), len(app.button)) for script in ("app.py", "pages/release.py")]

    before = other_pages()
    assert "No column holds dates" in shown(upload(app, "bad.csv", b"name,colour\nkim,red\n"))
    assert other_pages() == before
    assert "No column holds dates" in shown(go(app, DATA))


RESULTS = "Case ID,Status,Tested On\nC1,Passed,2025-03-10\nC2,Failed,2025-03-11\n"


def test_test_results_on_the_main_uploader_join_the_loaded_log():
    app = upload(visit(DATA, an_hours_work()), "results.csv", RESULTS.encode())
    project = app.session_state["project"]
    assert (project.data.total, project.settings.opinion) == (tracker_project().data.total, "Mine")
    assert candidate_of(project).progress.pass_rate == 0.5
    assert "The test cases come from results" in shown(app)


def test_a_failed_test_that_a_file_of_the_same_name_drops_is_asked_about():
    project = tracker_project()
    add_cases(project, File("results.csv", RESULTS.encode()))
    add_cases(project, File("results.csv", RESULTS.replace("C2,Failed", "C3,Passed").encode()))
    assert [guess.names for guess in candidate_of(project).progress.guesses] == [("C2",)]
