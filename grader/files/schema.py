"""Checking a YAML document against a pydantic model, with errors that name the line."""

from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import ErrorDetails, PydanticCustomError

from grader.files.errors import InputError, shorten, suggest
from grader.files.yamltext import Document

_EXPECTED = {
    "string_type": "should be text. Put quotes round it.",
    "list_type": "should be a list, such as [a, b].",
    "dict_type": "should be a set of `name: value` entries.",
    "model_type": "should be a set of `name: value` entries.",
    "too_short": "is empty. Add at least one entry.",
    "float_parsing": "should be a number.",
    "int_parsing": "should be a whole number.",
    "bool_parsing": "should be true or false.",
}


def _decimal_point(value: Any) -> Any:
    return value.replace(",", ".") if isinstance(value, str) else value


def _fraction(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    text = _decimal_point(value).strip()
    try:
        fraction = float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        fraction = -1
    if not 0 <= fraction <= 1:
        raise ValueError("should be a share from 0% to 100%, written like 50% or 0.5.")
    return fraction


def _current_format(value: Any) -> Any:
    if str(value) != "1":
        raise ValueError(f"is {value}, but this grader reads format 1. Upgrade grader.")
    return value


_TEXT_OR_NUMBER = WithJsonSchema({"type": ["string", "number"]})
Scalar = Annotated[str, _TEXT_OR_NUMBER]
Share = Annotated[float, BeforeValidator(_fraction), _TEXT_OR_NUMBER]
Points = Annotated[float, Field(ge=0, le=1e6), BeforeValidator(_decimal_point)]
Format = Annotated[int, BeforeValidator(_current_format)]


class Model(BaseModel):
    """A part of a file. Keys may be in any letter case; an unknown one suggests the nearest."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        folded = {}
        for key, value in data.items():
            name = key.lower().replace("-", "_").replace(" ", "_")
            if name not in known or name in folded:
                cure = suggest(key, known) or f" The keys here are: {', '.join(known)}."
                if value == "":
                    cure = " If it belongs to the text before it, put quotes round that text."
                cause = f"`{shorten(key)}` is " + ("given twice." if name in folded else f"not a known key.{cure}")
                raise PydanticCustomError("unknown_key", "{cause}", {"cause": cause, "key": key})
            folded[name] = value
        return folded


M = TypeVar("M", bound=Model)


def validate(model: type[M], document: Document) -> M:
    """The document as a model, or an InputError with a line for each fault."""
    try:
        return model.model_validate(document.data)
    except ValidationError as error:
        raise InputError("\n".join(_explain(fault, document) for fault in error.errors()[:10])) from None


def _explain(fault: ErrorDetails, document: Document) -> str:
    where = tuple(key for key in fault["loc"] if key != "[key]")
    if fault["type"] == "unknown_key":
        return f"{document.place(*where, fault['ctx']['key'])}: {fault['msg']}"
    if fault["type"] == "missing":
        cause = "is missing. Add it."
    elif fault["type"] == "value_error":
        cause = str(fault["ctx"]["error"])
    else:
        cause = _EXPECTED.get(fault["type"]) or fault["msg"].removeprefix("Input ") + "."
    subject = ".".join(key for key in where if isinstance(key, str))
    return f"{document.place(*where)}: {f'`{subject}`' if subject else 'the file'} {cause}"
