from email.message import EmailMessage

import pytest

from grader.files.errors import InputError
from grader.intake.formats.document import Role
from grader.intake.formats.eml import read
from tests.intake.formats.text_samples import survives_damage, texts

ADA = "Adá Example <ada@uni.example>"
WROTE = "On Mon, 2 Mar 2026 at 09:00, Teacher <t@uni.example> wrote:"
OUTLOOK = "From: Ada <ada@uni.example>\nSent: Monday\nTo: Teacher\nSubject: HW1\n"


def mail(text="1a: 5 W", subtype="plain", subject="HW1", sender=ADA, **options):
    message = EmailMessage()
    message["From"], message["Subject"] = sender, subject
    message.set_content(text, subtype=subtype, **options)
    return message


def body(message):
    return [line.text for line in read(bytes(message)).lines() if line.role is not Role.MARGIN]


def test_the_sender_and_subject_are_in_the_margin():
    lines = read(bytes(mail("27 °C", subject="Übung 1", charset="iso-8859-1"))).lines()
    assert [(line.role, line.text) for line in lines] == [
        (Role.MARGIN, f"From: {ADA}"),
        (Role.MARGIN, "Subject: Übung 1"),
        (Role.BODY, "27 °C"),
    ]


def test_raw_bytes_and_a_wrong_character_set_are_read():
    data = f"From: {ADA}\nContent-Type: text/plain; charset=nonsense\nContent-Transfer-Encoding: 8bit\n\n27 °C"
    assert texts(read(data.encode())) == [f"From: {ADA}", "27 °C"]


def test_html_is_preferred_and_its_image_counted_once():
    message = mail("5 W/m2")
    message.add_alternative("<p>5 W/m<sup>2</sup><img src='cid:a'>", subtype="html")
    message.get_payload()[1].add_related(b"x", "image", "png", cid="<a>")
    document = read(bytes(message))
    assert (body(message), len(document.pictures), document.attachments) == (["5 W/m^(2)"], 1, ())


def test_flowed_lines_are_joined():
    assert body(mail("q = 768 \nW\nnext", params={"format": "flowed"})) == ["q = 768 W", "next"]


@pytest.mark.parametrize(
    ("subtype", "history"),
    [
        ("plain", f"{WROTE}\n> 1a: 9 W\n>> 1a: 8 W"),
        ("plain", WROTE.replace(" wrote", "\nwrote") + "\n1a: 9 W"),
        ("plain", f"__________\n{OUTLOOK}\n1a: 9 W"),
        ("html", f"<div class=gmail_quote>{WROTE}<blockquote class=gmail_quote>1a: 9 W</blockquote></div>"),
        ("html", "<blockquote type=cite>1a: 9 W</blockquote>"),
        ("html", f"<hr><div id=divRplyFwdMsg>{OUTLOOK}</div>1a: 9 W".replace("\n", "<br>")),
    ],
)
def test_earlier_messages_are_read_only_if_there_is_nothing_else(subtype, history):
    assert body(mail(f"1a: 5 W\n\n{history}", subtype, "Re: HW1")) == ["1a: 5 W"]
    assert "1a: 9 W" in body(mail(history, subtype, "Re: HW1"))


def test_answers_between_quoted_questions_are_kept():
    assert body(mail(f"{WROTE}\n> a?\n1a: 5 W\n> b?\n1b: 6 W")) == ["1a: 5 W", "1b: 6 W"]


@pytest.mark.parametrize(
    ("subtype", "text"),
    [
        ("plain", f"---------- Forwarded message ---------\n{OUTLOOK}\n1a: 9 W"),
        ("plain", f"{OUTLOOK}\n1a: 9 W"),
        ("plain", "Begin forwarded message:\n\n> From: Ada <ada@uni.example>\n>\n> 1a: 9 W"),
        ("html", "<div class=gmail_quote>-- Forwarded message --<br>From: Ada &lt;ada@uni.example><p>1a: 9 W</div>"),
    ],
)
def test_a_forwarded_message_is_kept_with_its_sender(subtype, text):
    assert {"From: Ada <ada@uni.example>", "1a: 9 W"} <= set(body(mail(f"Late.\n\n{text}", subtype, "FW: HW1")))


def with_attachments():
    inner, outer = mail(), mail("Late.", sender="ta@uni.example")
    inner.add_attachment(b"%PDF", "application", "pdf", filename="../x\\Übung 1.pdf")
    inner.add_attachment("1a: 6 W", filename="answers.txt")
    outer.add_attachment(inner)
    outer.add_attachment(b"photo", "image", "png")
    return bytes(outer)


def test_attachments_have_bare_names_even_in_a_forwarded_message():
    document = read(with_attachments())
    assert document.attachments == (
        ("Übung 1.pdf", b"%PDF"),
        ("answers.txt", b"1a: 6 W\n"),
        ("attachment.png", b"photo"),
    )
    assert {"From: ta@uni.example", f"From: {ADA}", "1a: 5 W"} <= set(texts(document))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\x00\x01 no mail", "not an email"),
        (b"Content-Type: multipart/mixed; boundary=a\n\n" + b"--a\n\nx\n" * 500, "too many parts"),
        (b"Content-Type: message/rfc822\n\n" * 5000, "too many parts"),
        (b"Content-Type: application/pkcs7-mime\n\nx", "encrypted"),
    ],
    ids=len,
)
def test_what_cannot_be_read_is_refused(data, cause):
    with pytest.raises(InputError, match=f"^is .*{cause}"):
        read(data)


def test_no_damage_raises_anything_else():
    survives_damage(read, with_attachments())
