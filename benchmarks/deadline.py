"""300 students submit at once on loopback, and the server is killed part-way: python benchmarks/deadline.py

Each student makes at most 6 checks and 60 attempts to submit, so the run ends by itself.
"""

import csv
import http.client
import json
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

from classroom import answer_key, start_class

import grader

STUDENTS, TRIES, CHECKS, ATTEMPTS = 300, 3, 6, 60


def start(root, port):
    server = subprocess.Popen(
        [sys.executable, "-m", "grader", "serve", root, "--port", str(port)], stdout=subprocess.PIPE
    )
    assert server.stdout.readline().startswith(b"Serving")
    return server


def post(port, path, fields):
    """The response and its body, or None if the server went away."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
    try:
        connection.request("POST", path, urlencode(fields), {"Content-Type": "application/x-www-form-urlencoded"})
        response = connection.getresponse()
        return response, response.read()
    except (OSError, http.client.HTTPException):
        return None
    finally:
        connection.close()


def main(root):
    start_class(root, STUDENTS)
    with (root / "assignment.yaml").open("a") as file:
        file.write(f"tries: {TRIES}\n")
    grader.issue(root)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with (root / "private/mail-merge.csv").open() as file:
        paths = {row["id"]: urlsplit(row["link"]).path for row in csv.DictReader(file)}
    answers = {
        student: {row["label"]: f"{row['value']} {row['unit']}".strip() for row in rows}
        for student, rows in answer_key(root).items()
    }
    receipts, judged, together, part_way = {}, [], threading.Barrier(STUDENTS), threading.Event()

    def check(student, number):
        reply = post(port, f"{paths[student]}draft", {"1a": f"{number} W", "check": "1a"})
        if reply and json.loads(reply[1])["1a"]["verdict"] == "not_yet":
            judged.append(student)

    def work(student):
        together.wait()
        with ThreadPoolExecutor(CHECKS) as checks:
            check(student, 1)
            for _ in range(ATTEMPTS):
                if (reply := post(port, paths[student], {**answers[student], "submit": ""})) and reply[0].status == 303:
                    receipts[student] = parse_qs(urlsplit(reply[0].getheader("Location")).query)["receipt"][0]
                    break
                time.sleep(0.5)
            if len(receipts) >= STUDENTS // 3:
                part_way.set()
            else:
                part_way.wait(30)
                time.sleep(3)
            list(checks.map(check, [student] * (CHECKS - 1), range(2, CHECKS + 1)))

    server, began = start(root, port), time.perf_counter()
    try:
        with ThreadPoolExecutor(STUDENTS) as pool:
            working = pool.map(work, paths)
            part_way.wait(60)
            server.kill()
            server.wait()
            before = len(receipts)
            server = start(root, port)
            list(working)
    finally:
        server.kill()
    seconds = time.perf_counter() - began
    files = [json.loads(path.read_text()) for path in (root / "submissions").glob("*.json")]
    stored = {(file["student"], file["receipt"].split()[1]): file["answers"] for file in files}
    whole = sum(stored.get((student, code)) == answers[student] for student, code in receipts.items())
    graded = grader.grade(root)
    print(f"{len(receipts)} receipts in {seconds:.0f} s, {before} of them before the kill; {whole} are there and whole")
    print(f"graded with full marks: {list(graded.scores.values()).count(29)}; needing review: {graded.review}")
    print(f"students by checks judged, of {CHECKS} sent and {TRIES} allowed: {dict(Counter(Counter(judged).values()))}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
