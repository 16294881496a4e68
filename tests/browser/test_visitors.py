"""Ten visitors at once. They speak Streamlit's protocol, because ten browsers on two cores would take turns."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import requests
from dashboard import serve
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

from srgm_app.project import Project
from srgm_app.project.criteria import suggested_period
from srgm_app.project.source import Source
from srgm_app.results.assessment import assessment_of
from srgm_app.results.overview.answer import headline
from srgm_app.text import markdown
from srgm_core.messages import msg
from srgm_core.reading.options import File

VISITORS = 10
PATIENCE = 90


class Visitor:
    def __init__(self, address, connection):
        self.address = address
        self.connection = connection
        self.session = None

    def told(self):
        return ForwardMsg.FromString(self.connection.recv(PATIENCE))

    def draw(self, page, widgets=()):
        """The page's elements."""
        ask = BackMsg(rerun_script={"page_name": page, "widget_states": {"widgets": widgets}})
        self.connection.send(ask.SerializeToString())
        elements = []
        while not (message := self.told()).HasField("script_finished"):
            self.session = self.session or message.new_session.initialize.session_id
            elements.append(message.delta.new_element)
        assert not any(element.HasField("exception") for element in elements)
        return elements

    def upload(self, file, uploader):
        ask = BackMsg(file_urls_request={"request_id": "1", "file_names": [file.name], "session_id": self.session})
        self.connection.send(ask.SerializeToString())
        while not (message := self.told()).HasField("file_urls_response"):
            pass
        [urls] = message.file_urls_response.file_urls
        with requests.Session() as http:
            http.trust_env = False
            token = http.get(f"{self.address}/_stcore/health").cookies["_streamlit_xsrf"]
            files = {file.name: (file.name, file.content)}
            http.put(self.address + urls.upload_url, files=files, headers={"X-Xsrftoken": token}).raise_for_status()
        uploaded = {"name": file.name, "size": len(file.content), "file_id": urls.file_id, "file_urls": urls}
        self.draw("data", [{"id": uploader.id, "file_uploader_state_value": {"uploaded_file_info": [uploaded]}}])


def log_of(team):
    weeks = [f"{week},{round((30 + 9 * team) * (0.7 + team / 60) ** week)}" for week in range(1, 13)]
    return File(f"team{team}.csv", "\n".join(["week,new defects", *weeks]).encode())


def answer_alone(log):
    project = Project(Source((log,)))
    answer = assessment_of(project)
    forecast = answer.candidate.outcomes.new(project.data.end, suggested_period(project))
    low, middle, high = map(int, forecast.quantiles([0.05, 0.5, 0.95]))
    interval = msg("{middle} (90% interval: {low} to {high})", low=low, middle=middle, high=high)
    return markdown(headline(project, answer)[0]), markdown(interval)


def test_ten_visitors_at_once_each_get_their_own_answer():
    logs = [log_of(team) for team in range(VISITORS)]
    everyone = Barrier(VISITORS, timeout=PATIENCE)

    def overview_of(log):
        stream = address.replace("http", "ws") + "/_stcore/stream"
        with connect(stream, subprotocols=["streamlit"], max_size=None, ping_interval=None, proxy=None) as connection:
            visitor = Visitor(address, connection)
            uploaders = [element.file_uploader for element in visitor.draw("data") if element.file_uploader.id]
            everyone.wait()
            visitor.upload(log, uploaders[0])
            everyone.wait()
            return "\n".join(element.markdown.body + element.alert.body for element in visitor.draw(""))

    with serve() as address, ThreadPoolExecutor(VISITORS) as pool:
        pages = list(pool.map(overview_of, logs))

    answers = [answer_alone(log) for log in logs]
    assert len(set(answers)) == VISITORS
    for log, (title, interval), page in zip(logs, answers, pages, strict=True):
        assert markdown(log.name) in page
        assert title in page
        assert interval in page
