import io
import zipfile

import pytest
from PIL import Image

from grader.assignment.paths import Folder
from grader.web.app import create_app
from grader.web.live_assignment import LiveAssignment

SCRIPT = "<script>alert(1)</script>"


def test_every_route_needs_the_secret(app):
    client = app.test_client()
    for rule in app.url_map.iter_rules():
        method = "POST" if "POST" in rule.methods else "GET"
        assert {client.open(start + rule.rule, method=method).status_code for start in ("", "/secreT")} == {404}
    assert client.get("/secret/class").status_code == 200


@pytest.mark.parametrize(
    ("host", "status"), [("127.0.0.1:5", 200), ("localhost.example.invalid", 403), ("x.invalid", 403)]
)
def test_it_answers_to_no_other_name(app, host, status):
    assert app.test_client().get("/secret/class", headers={"Host": host}).status_code == status


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://x.invalid"},
        {"Origin": "null"},
        {"Origin": "http://localhost:9"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_post_from_another_site_does_nothing(app, hw, headers):
    response = app.test_client().post("/secret/student?id=b2", data={"excused": "yes"}, headers=headers)
    assert response.status_code == 403 and not (hw.root / "overrides.csv").exists()


def test_the_students_server_has_none_of_its_routes(app, hw):
    live = LiveAssignment(Folder(hw.root))
    theirs = {rule.rule for rule in create_app(live).url_map.iter_rules()}
    live.close()
    assert theirs & {rule.rule for rule in app.url_map.iter_rules()} == {"/", "/static/<path:filename>"}
    assert create_app(live).test_client().get("/static/instructor.js").status_code == 404


@pytest.mark.parametrize("name", ["b2.html", "b2.svg", "b2.txt", f"b2 {SCRIPT.replace('/', '')}.md"])
def test_a_students_file_is_only_ever_text(tab, hw, name):
    with zipfile.ZipFile(hw.write("../in.zip", ""), "w") as archive:
        archive.writestr(name, f"student: b2\n<p>{SCRIPT}</p>\n<p>1a: 5 or 6 W &lt;script&gt;</p>")
    hw.grade(hw.root.parent / "in.zip")
    for page in ("review", "student?id=b2"):
        assert "5 or 6 W" in tab.get(page).text and "<script>" not in tab.html
    download = tab.client.get("/secret/original", query_string={"source": f"submissions/in.zip/{name}"})
    assert download.mimetype == "application/octet-stream" and "attachment" in download.headers["Content-Disposition"]


@pytest.mark.parametrize(
    "path",
    [
        "original?source=submissions/../private/key",
        "original?source=private/key",
        "results/feedback/../../private/key.html",
        "results/results.json",
        "handout/key",
    ],
)
def test_no_other_file_can_be_had(tab, hw, path):
    hw.hand_in("b2")
    hw.grade()
    assert tab.get(path).status >= 400 and "abab" not in tab.html


def picture(tab, name):
    response = tab.client.get("/secret/picture", query_string={"source": f"submissions/{name}"})
    return Image.open(io.BytesIO(response.data))


@pytest.mark.parametrize("kind", ["jpeg", "png", "heic"])
def test_a_phone_photo_is_shown_upright(tab, hw, data, kind):
    """Each is stored on its side, with its black corner at the top left, and a note to turn it to the right."""
    stored, exif, out = Image.new("RGB", (96, 64), "white"), Image.Exif(), io.BytesIO()
    stored.paste("black", (0, 0, 30, 20))
    exif[0x0112] = 6
    if kind != "heic":
        stored.save(out, kind, exif=exif)
    hw.write(f"submissions/b2.{kind}", out.getvalue() or (data / "turned.heic").read_bytes())
    shown = picture(tab, f"b2.{kind}")
    assert (shown.format, shown.size) == ("JPEG", (64, 96))
    assert shown.convert("L").getpixel((58, 5)) < 60 < 200 < shown.convert("L").getpixel((5, 5))


def test_a_damaged_photo_is_named_as_such(tab, hw):
    hw.write("submissions/b2.jpg", b"\xff\xd8\xff and no more")
    hw.grade()
    assert "is a damaged picture" in tab.get("review").text
