"""A slider on a running server: from the move to the new figure, against a page that has only the frame."""

import asyncio
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Delta_pb2 import Delta
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.util import calc_hash

ROOT = Path(__file__).parents[1]
EMPTY = "from srgm_app.frame import HISTORY, frame\nframe(HISTORY)\n"
STARTS = {"srgm": ["-m", "srgm_app.serving.server", "", "", "[]"], "streamlit run app.py": ["-m", "streamlit"]}


async def drawn(connection: websockets.ClientConnection, request: BackMsg) -> tuple[float, float, list]:
    """The seconds until the first chart and until the end, and the messages that drew the page."""
    began = time.perf_counter()
    await connection.send(request.SerializeToString())
    to_chart, deltas = 0.0, []
    while True:
        told = ForwardMsg.FromString(await connection.recv())
        kind = told.delta.new_element.WhichOneof("type")
        assert kind != "exception", told.delta.new_element.exception.message
        deltas.append(told.delta)
        if kind == "plotly_chart" and not to_chart:
            to_chart = time.perf_counter() - began
        if told.WhichOneof("type") == "script_finished" and told.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            return to_chart, time.perf_counter() - began, deltas


def asking_for(page: str) -> BackMsg:
    request = BackMsg()
    request.rerun_script.page_name = page
    request.rerun_script.page_script_hash = calc_hash(page)
    return request


def slider_in(deltas: list) -> Delta:
    return next(one for one in reversed(deltas) if one.new_element.slider.id.endswith("ReleaseSettings.fix_in_field"))


async def moves(port: int) -> str:
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    options = {"subprotocols": ["streamlit"], "max_size": None, "proxy": None}
    release, empty = [await websockets.connect(address, **options) for _ in range(2)]
    *_, deltas = await drawn(release, asking_for("release"))
    delta = slider_in(deltas)
    times = []
    for value in delta.new_element.slider.options[8:44]:  # each is new to the server
        request = asking_for("release")
        request.rerun_script.fragment_id = delta.fragment_id
        moved = request.rerun_script.widget_states.widgets.add(id=delta.new_element.slider.id)
        moved.string_array_value.data.append(value)
        to_chart, to_end, deltas = await drawn(release, request)
        delta = slider_in(deltas)
        times.append((to_chart, to_end, (await drawn(empty, asking_for("history")))[1]))
    figure, page, floor = map(median, zip(*times, strict=True))
    return " | ".join(f"{1000 * seconds:.0f} ms, {seconds / floor:.1f} times" for seconds in (figure, page, floor))


def measured(start: list[str], folder: str) -> str:
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [sys.executable, *start, "run", "app.py", f"--server.port={port}", "--server.headless=true"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            next(line for line in server.stdout if "URL" in line)
            return asyncio.run(asyncio.wait_for(moves(port), 30))
        finally:
            server.kill()


if __name__ == "__main__":
    print("| Started with | To the new figure | To the page's end | An empty page |")
    with tempfile.TemporaryDirectory() as copy:
        for name in ("pages", ".streamlit"):
            shutil.copytree(ROOT / name, Path(copy, name))
        shutil.copy(ROOT / "app.py", copy)
        Path(copy, "pages/history.py").write_text(EMPTY)
        for name, arguments in STARTS.items():
            print(f"| `{name}` | {measured(arguments, copy)} |")
