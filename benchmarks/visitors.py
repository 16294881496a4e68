"""A meeting opens the Overview at once: how long the last visitor waits, and the server's memory. Linux only."""

import asyncio
import re
import socket
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


async def overview(connection: websockets.ClientConnection) -> float:
    """The seconds until the page is drawn."""
    began = time.perf_counter()
    request = BackMsg()
    request.rerun_script.query_string = ""
    await connection.send(request.SerializeToString())
    while ForwardMsg.FromString(await connection.recv()).WhichOneof("type") != "script_finished":
        pass
    return time.perf_counter() - began


def megabytes(process: int, measure: str) -> float:
    return int(re.findall(rf"{measure}:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[0]) / 1024


async def meeting(port: int, count: int, process: int) -> str:
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    options = {"subprotocols": ["streamlit"], "max_size": None, "ping_interval": None, "proxy": None}
    first, *others = [await websockets.connect(address, **options) for _ in range(count + 1)]
    redrawing = median([await overview(first) for _ in range(8)])
    alone = megabytes(process, "VmRSS")
    slowest = max(await asyncio.gather(*map(overview, others)))
    peak = megabytes(process, "VmHWM")
    return f"| {count} | {slowest:.1f} s | {slowest / (count * redrawing):.2f} | {alone:.0f} | {peak:.0f} |"


def measured(count: int) -> str:
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [Path(sys.executable).with_name("srgm"), "--no-browser", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            next(line for line in server.stdout if "URL" in line)
            return asyncio.run(meeting(port, count, server.pid))
        finally:
            server.kill()


if __name__ == "__main__":
    print("| Visitors | The last waits | Against redrawing as many in turn | MB with one | Peak, MB |")
    for visitors in (5, 50):
        print(measured(visitors))
