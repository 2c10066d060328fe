import json
import random

import pytest

from grader.files.errors import InputError
from grader.intake.formats.document import Role
from grader.intake.formats.notebook import read
from tests.intake.formats.text_samples import cells, survives_damage, texts


def notebook(*cells):
    return json.dumps({"nbformat": 4, "cells": cells})


def code(source, *outputs, **metadata):
    return {"cell_type": "code", "source": source, "outputs": outputs, "metadata": metadata}


def printed(text):
    return {"output_type": "stream", "name": "stdout", "text": text}


def shown(data):
    return {"output_type": "display_data", "data": {"text/plain": "<object>", **data}}


WORKED = notebook(
    {"cell_type": "markdown", "source": ["# Problem 1\n", "$q_1$"]},
    code(["if q:\n", "    print(q)  # **W**"], printed("10%\r\x1b[1mq = 7"), printed(["68\x1b[0m W\n"])),
    code("", {"output_type": "error", "traceback": ["q = 1 W"]}, shown({"text/latex": r"$\displaystyle 5\ K$"})),
    {"cell_type": "raw", "source": "1a: 2*3*4"},
)


def test_text_code_and_outputs_are_read_in_order():
    assert [(line.place, line.role, line.text) for line in read(WORKED).lines()] == [
        ("cell 1", Role.HEADING, "Problem 1"),
        ("cell 1", Role.BODY, "q_(1)"),
        ("cell 2", Role.CODE, "if q:"),
        ("cell 2", Role.CODE, "    print(q)  # **W**"),
        ("cell 2", Role.BODY, "q = 768 W"),
        ("cell 3", Role.BODY, "5 K"),
        ("cell 4", Role.BODY, "1a: 2*3*4"),
    ]


def test_a_data_frame_is_a_table():
    table = "<table><tr><th></th><th>Q</th></tr><tr><th>1a</th><td>768</td></tr></table>"
    assert cells(read(notebook(code("", shown({"text/html": table}))))) == [["", "Q"], ["1a", "768"]]


def test_a_large_plot_is_a_picture():
    document = read(notebook(code("", shown({"image/png": "A" * 5_000_000}))))
    assert (len(document.pictures), texts(document)) == (1, [])


def test_what_is_folded_away_is_left_out():
    folded = (code("a", printed("b"), jupyter={part: True}) for part in ("source_hidden", "outputs_hidden"))
    assert texts(read(notebook(*folded))) == ["b", "a"]


def test_version_3_is_read():
    old = [
        {"cell_type": "heading", "source": ["A"]},
        {"cell_type": "code", "input": ["q"], "outputs": [{"output_type": "pyout", "text": ["768"]}]},
    ]
    assert texts(read(json.dumps({"worksheets": [{"cells": old}]}))) == ["A", "q", "768"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WORKED[:50], "not a notebook"),
        ("[" * 100_000, "not a notebook"),
        ('{"cells": 1}', "not a notebook"),
        (notebook(*[code("a" * 600_000)] * 2), "limit of 1 MB"),
        (notebook(*[code("")] * 2001), "2000 cells"),
    ],
    ids=len,
)
def test_what_cannot_be_read_is_refused(text, cause):
    with pytest.raises(InputError, match=f"^is .*{cause}"):
        read(text)


def test_a_value_of_the_wrong_type_raises_nothing():
    chance = random.Random(1)

    def spoiled(value):
        if chance.random() < 0.1:
            return chance.choice([None, 1, "\ud800", [], [1], {}, {"a": []}])
        if isinstance(value, dict):
            return {key: spoiled(each) for key, each in value.items()}
        return [spoiled(each) for each in value] if isinstance(value, list) else value

    for _ in range(200):
        "".join(texts(read(notebook(*map(spoiled, json.loads(WORKED)["cells"]))))).encode()


def test_no_damage_raises_anything_else():
    survives_damage(read, WORKED)
