import random
from contextlib import suppress

import pytest

from grader.files.errors import InputError
from grader.files.text import decode

NAMES = [
    ("gbk", "王伟 李娜"),
    ("gbk", "欧阳修远 陈晓彤 刘畅"),
    ("gb18030", "张䶮 赵丽颖"),
    ("big5", "許功蓋 陳怡君"),
    ("cp932", "山田太郎 佐藤さくら"),
    ("cp932", "ﾔﾏﾀﾞﾀﾛｳ ｽｽﾞｷﾊﾅｺ"),
    ("euc_jp", "高橋健一 小林美咲"),
    ("euc_kr", "김민준 이서연"),
    ("cp949", "홍길동 박똠방"),
    ("cp1251", "Иван Анна"),
    ("cp1251", "Пётр Юлия Олег"),
    ("cp1256", "فلان مثال"),
    ("cp1252", "Müller Éloïse"),
    ("cp1252", "Conceição Ångström Þórður"),
]
WESTERN_UNITS = ["°C", " °F", " W/m²", " W/m²·K", " W/m²°C", "×10³ W", " µm", " ± 2", "½", " m³/s", "ºC", " – ok", " €"]


@pytest.mark.parametrize(("code_page", "names"), NAMES)
def test_a_short_roster_keeps_its_names(code_page, names):
    roster = "id,name\n" + "".join(f"{number},{name}\n" for number, name in enumerate(names.split()))
    assert decode(roster.encode(code_page)).text == roster


@pytest.mark.parametrize("code_page", ["gbk", "big5", "shift_jis", "euc_kr", "euc_jp"])
@pytest.mark.parametrize("unit", ["℃", " ℃", " °C", "×10^3 ℃"])
def test_one_sign_is_enough_in_an_answer_file(code_page, unit):
    answers = f"student: 007\n1a: 14.2{unit}\n"
    assert decode(answers.encode(code_page)).text == answers


@pytest.mark.parametrize("unit", WESTERN_UNITS)
@pytest.mark.parametrize("lines", [1, 30])
def test_western_signs_are_not_taken_for_ideographs(unit, lines):
    assert decode(f"1a: 14{unit}\n".encode("cp1252") * lines).guess == "cp1252"


@pytest.mark.parametrize("code_page", ["cp850", "mac_roman"])
def test_the_degree_sign_still_tells_the_older_code_pages(code_page):
    assert decode("1a: 14 °C".encode(code_page)).guess == code_page


def test_a_code_page_that_is_given_is_not_guessed():
    assert decode("王伟".encode("gbk"), code_page="cp1252") == ("ÍõÎ°", None)


def test_code_fences_are_kept_only_if_asked():
    assert [decode(b"```\na\n```", keep_fences=keep).text for keep in (False, True)] == ["\na\n", "```\na\n```"]


def test_any_bytes_are_decoded_or_refused():
    chance = random.Random(1)
    for _ in range(500):
        with suppress(InputError):
            decode(chance.randbytes(chance.randrange(40))).text.encode()
