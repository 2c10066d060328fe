"""Readers that misbehave, in a module that the worker can import."""

import os
import re
import time
from pathlib import Path

from grader.files.errors import InputError


def process_id(data: bytes) -> int:
    return os.getpid()


def backwards(data: bytes) -> bytes:
    os.write(1, b"noise")
    return data[::-1]


def refuse(data: bytes) -> None:
    raise InputError("is not wanted. Send another.")


def fail(data: bytes) -> None:
    raise KeyError("a detail of the library")


def crash(data: bytes) -> None:
    os.abort()


def spin(data: bytes) -> None:
    re.match(r"(a+)+b", "a" * 60)


def wait(data: bytes) -> bytes:
    time.sleep(float(data))
    return data


def hoard(data: bytes) -> int:
    return len(bytearray(int(data)))


def sign_in(data: bytes) -> int:
    with Path(data.decode()).open("a") as note:
        note.write(str(os.getpid()))
    return os.getpid()


def sign_in_and_hang(data: bytes) -> None:
    """Without ever handing the interpreter back, as a native library may."""
    sign_in(data)
    spin(data)
