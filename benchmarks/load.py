"""Twenty callers solve a department while a timetable runs and somebody browses. All on loopback."""

import io
import json
import re
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle
from pathlib import Path
from threading import Event
from typing import Any

from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from benchmarks.measuring import header, real_or_sample, row, timed, uploads_in
from benchmarks.server import Reply, Server
from benchmarks.timetable import invented_school
from solver.assignment import solve
from solver.formats.assignment import read_department
from solver.formats.timetable import problem_to_json

CALLERS = 20
CALLS = 200
ROUNDS = 3
STAMPEDE = 45


def _post(server: Server, path: str, folder: Path, cookie: str = "", **fields: str) -> Reply:
    files = {
        f"file{n}": FileStorage(io.BytesIO(file.data), file.name) for n, file in enumerate(uploads_in(folder))
    }
    boundary, body = encode_multipart({**files, **fields})
    return server.request(
        "POST", path, body, {"Content-Type": f'multipart/form-data; boundary="{boundary}"', "Cookie": cookie}
    )


def _new_plan(server: Server, folder: Path) -> str:
    home = server.request("GET", "/")
    token = re.findall(r'name="csrf_token" value="([^"]+)"', home.body.decode())[0]
    return _post(
        server, "/upload", folder, home.headers["Set-Cookie"].split(";")[0], csrf_token=token
    ).headers["Location"]


def _long_timetable(server: Server, data: Path) -> Any:
    path = data / "itc2007" / "comp07.ctt"
    body = (
        path.read_bytes()
        if path.exists()
        else json.dumps(problem_to_json(invented_school(groups=40))).encode()
    )
    job = json.loads(server.request("POST", "/timetable/jobs?time_limit=600", body).body)
    for _ in range(120):
        if json.loads(server.request("GET", job["url"]).body)["seconds"] > 2:
            break
        time.sleep(0.5)
    return job


def _web_megabytes(server: Server) -> int:
    """Of gunicorn's worker, which is the master's child."""
    listing = subprocess.run(
        ["ps", "-A", "-o", "ppid=,rss="], capture_output=True, text=True, check=True
    ).stdout
    pairs = (line.split() for line in listing.splitlines())
    return sum(int(size) for parent, size in pairs if int(parent) == server.process.pid) // 1024


def _call(server: Server, folder: Path, callers: int, calls: int) -> list[Reply]:
    with ThreadPoolExecutor(callers) as pool:
        return list(pool.map(lambda _: _post(server, "/solve", folder), range(calls)))


def _browse(server: Server, pages: list[str], done: Event) -> list[tuple[Reply, float]]:
    seen = []
    for page in cycle(pages):
        seen.append(timed(partial(server.request, "GET", page)))
        if done.wait(0.05):
            break
    return seen


def run(data: Path) -> None:
    folder = real_or_sample(data)
    optimum = solve(read_department(uploads_in(folder)).problem).score._asdict()
    with tempfile.TemporaryDirectory() as scratch, Server(Path(scratch)) as server:
        plan, job = _new_plan(server, folder), _long_timetable(server, data)
        pages = ["/", plan, f"{plan}/disputes", job["page"]]
        header(
            "round",
            "optimal answers",
            "5xx",
            "seconds",
            "pages seen",
            "page p95, s",
            "slowest page, s",
            "MB after",
            "timetable",
        )
        for number in range(1, ROUNDS + 1):
            done = Event()
            with ThreadPoolExecutor(1) as browser:
                browsing = browser.submit(_browse, server, pages, done)
                try:
                    replies, seconds = timed(partial(_call, server, folder, CALLERS, CALLS))
                finally:
                    done.set()
            answers = [json.loads(reply.body) for reply in replies if reply.status == 200]
            right = sum(answer["status"] == "optimal" and answer["score"] == optimum for answer in answers)
            times = [took for _, took in browsing.result()]
            failed = sum(
                reply.status >= 500 for reply in (*replies, *(reply for reply, _ in browsing.result()))
            )
            state = json.loads(server.request("GET", job["url"]).body)["state"]
            p95 = statistics.quantiles(times, n=20)[-1]
            row(
                number,
                f"{right} of {CALLS}",
                failed,
                seconds,
                len(times),
                p95,
                max(times),
                _web_megabytes(server),
                state,
            )
        replies = _call(server, folder, STAMPEDE, 2 * STAMPEDE)
        outcomes = Counter((reply.status, "Retry-After" in reply.headers) for reply in replies)
        header("callers at once", "calls", "200", "429 with Retry-After")
        row(STAMPEDE, len(replies), outcomes[200, False], outcomes[429, True])
