import re
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from urllib.parse import urljoin

import pytest

from grader.files import atomic


@pytest.fixture
def client(app):
    return app.test_client()


def check(client, link, text):
    return client.post(f"{link}draft", data={"1a": text, "check": "1a"}).json["1a"]


def submit(client, link, answers):
    response = client.post(link, data={**answers, "submit": ""})
    # Flask's test client cannot follow a relative redirect.
    return client.get(urljoin(link, response.location)) if response.location else response


def test_tries_are_spent_only_on_new_well_formed_answers(client, hw, link):
    right = hw.answers("b2")["1a"]
    outcomes = [check(client, link("b2"), text) for text in ("lots", "5", "5 kg", "5 W", "5 watts", "6 W", right)]
    assert [box["tries_left"] for box in outcomes] == [2, 2, 2, 1, 1, 0, 0]
    assert [box["said"] for box in outcomes[-2:]] == ["Not yet.", "You have no tries left for this part."]
    assert check(client, link("c3"), hw.answers("c3")["1a"])["said"] == "Right."


def test_parallel_checks_never_exceed_the_tries(app, link):
    with ThreadPoolExecutor(16) as pool:
        boxes = list(pool.map(lambda n: check(app.test_client(), link("b2"), f"{n} W"), range(1, 41)))
    assert sum(box["verdict"] == "not_yet" for box in boxes) == 2


def test_typing_echoes_without_judging_and_survives_a_reload(client, hw, link):
    boxes = client.post(f"{link('b2')}draft", data={**hw.answers("b2"), "2b": '"><script>'}).json
    assert boxes["1a"]["echo"].startswith("Reads as") and not any(box["verdict"] for box in boxes.values())
    page = client.get(link("b2")).text
    assert f'value="{hw.answers("b2")["1a"]}"' in page and "&#34;&gt;&lt;script&gt;" in page
    assert hw.answers("b2")["1a"] not in client.get(link("c3")).text


def test_a_submission_is_an_ordinary_file_with_the_servers_time(client, hw, link):
    hw.write("overrides.csv", "student,extension\nc3,2999-01-01\n")
    for student in ("b2", "c3"):
        submit(client, link(student), hw.answers(student, _1a=3))
        page = submit(client, link(student), {**hw.answers(student), "2d": "null #1\nstudent: 007"}).text
        assert ("late</b>" in page) == (student == "b2")
    code = re.search(r"Receipt <kbd>(\w+)", page)[1]
    assert sum(code.encode() in content for content in hw.snapshot("submissions").values()) == 1
    assert [each["score"] for each in hw.grade().values()] == [None, None, None]
    assert [row["label"] for row in hw.review()] == ["2d", "2d"]
    hw.write("overrides.csv", "student,part,score,extension\nb2,2d,0,\nc3,2d,0,2999-01-01\n")
    assert [each["score"] for each in hw.grade().values()] == [None, 3.2, 4]


def test_an_empty_or_failed_submission_gets_no_receipt(client, hw, link, monkeypatch, caplog):
    assert submit(client, link("b2"), {}).status_code == 400
    monkeypatch.setattr(atomic, "write", lambda *_, **__: 1 / 0)
    response = submit(client, link("b2"), hw.answers("b2"))
    assert response.status_code == 500 and "nothing was handed in" in response.text
    assert "Receipt" not in client.get(link("b2")).text
    assert "ZeroDivisionError" in caplog.text and link("b2").split("/")[-2] not in caplog.text


def test_feedback_waits_for_release_and_then_closes_the_assignment(client, hw, link, cli):
    assert "no results yet" in cli("release", hw.root, status=2).output
    hw.write("overrides.csv", "student,extension\nc3,2999-01-01\n")
    for student in ("b2", "c3"):
        submit(client, link(student), hw.answers(student))
    hw.grade()
    assert client.get(f"{link('b2')}feedback").status_code == 403
    cli("release", hw.root)
    assert client.get(f"{link('b2')}feedback").text == hw.text("results/feedback/b2.html")
    assert client.get(f"{link('c3')}feedback").status_code == 403
    assert "Worked solution" not in client.get(f"{link('007')}feedback").text
    assert [submit(client, link(each), {"1a": "1 W"}).status_code for each in ("b2", "c3", "007")] == [409, 200, 200]
    cli("release", hw.root, "--undo")
    assert client.get(f"{link('b2')}feedback").status_code == 403


def test_a_revoked_link_stops_at_once(client, hw, link, cli):
    old, other = link("b2"), link("c3")
    output = cli("revoke", hw.root, "b2").output
    assert link("b2") in output
    assert [client.get(url).status_code for url in (old, link("b2"), other)] == [404, 200, 200]


@pytest.mark.parametrize(
    "path",
    ["/private/key", "/static/../../../private/key", "/s/b2/", "/s/x/feedback", "{}../../private/key", "{}record.json"],
)
def test_nothing_else_is_served(client, link, path):
    response = client.get(path.format(link("b2")))
    assert response.status_code == 404 and response.headers["Referrer-Policy"] == "no-referrer"


def test_one_students_flood_locks_out_nobody_else_nor_their_own_submit(client, hw, link):
    assert client.post(link("b2"), data={"1a": "9" * 300_000}).status_code == 413
    refused = next(r for _ in range(2000) if (r := client.post(f"{link('b2')}draft")).status_code != 200)
    assert refused.status_code == 429 and "Try again in" in refused.text and refused.headers["Retry-After"]
    assert all(client.get("/s/guess/").status_code == 404 for _ in range(200))
    assert all("Receipt" in submit(client, link(student), hw.answers(student)).text for student in ("b2", "c3"))


def test_practice_never_shows_the_students_own_answer(client, hw, link):
    own = hw.key("b2")["1a"][0]
    for number in range(100):
        page = client.post(f"{link('b2')}practice?problem=furnace-wall&variant={number}", data={"solution": ""}).text
        assert abs(float(re.search(r"Answer</dt><dd>(\S+)", page)[1]) / own - 1) > 0.015
    hw.configure(settings="solutions: hold")
    assert (
        "Answer</dt>"
        not in client.post(f"{link('b2')}practice?problem=furnace-wall&variant=1", data={"solution": ""}).text
    )


def test_a_half_edited_assignment_does_not_stop_the_class(client, hw, link):
    hw.write("assignment.yaml", "problems: [")
    assert client.get(link("b2")).status_code == 200


def test_a_link_without_its_last_slash_works(client, link):
    cut = link("b2").rstrip("/")
    assert urljoin(cut, client.get(cut).location) == link("b2")


def test_the_students_own_answer_is_not_in_the_one_gap_that_practice_leaves(client, hw, link):
    def answer(student, number):
        page = client.post(f"{link(student)}practice?problem=house-wall&variant={number}", data={"solution": ""}).text
        return float(re.search(r"Answer</dt><dd>(\S+)", page)[1])

    for student in ("007", "b2", "c3"):
        seen = sorted({answer(student, number) for number in range(60)})
        as_wide_as_their_own = [low for low, high in pairwise(seen) if high / low > 1.04]
        assert 12 <= len(seen) <= 24 and len(as_wide_as_their_own) >= 5
