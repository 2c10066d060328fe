"""The problem file, as it is written. The docstrings become the JSON Schema's help texts."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from grader.bank.expression import NAME
from grader.files.schema import Format, Model, Points, Scalar, Share

PROBLEM_ID = r"[a-z][a-z0-9_-]{0,59}"


def _name(text: str) -> str:
    if not re.fullmatch(NAME, text) or text in ("and", "or"):
        raise ValueError("is not a usable name. Start with a letter, then use letters, digits and _.")
    return text


def _problem_id(text: str) -> str:
    if not re.fullmatch(PROBLEM_ID, text):
        raise ValueError("should be lower-case letters, digits and hyphens, such as house-wall.")
    return text


def shorthand(key: str) -> Any:
    """Lets plain text stand for `{key: text}`."""
    return lambda value: {key: value} if isinstance(value, str) else value


def as_list(value: Any) -> Any:
    """Lets one text stand for a list of one."""
    return [value] if isinstance(value, str) else value


Identifier = Annotated[str, AfterValidator(_name)]
Texts = Annotated[list[str], BeforeValidator(as_list, json_schema_input_type=list[Scalar] | Scalar)]


class CreditSpec(Model):
    """The share of a part's points that a verdict earns."""

    carried_forward: Share | None = None
    no_unit: Share | None = None
    wrong_unit: Share | None = None


class TermsSpec(Model):
    """How strictly something is marked."""

    tolerance: Scalar | None = None
    """A percentage, such as 2%, or an amount, such as 0.5 K."""
    credit: CreditSpec = CreditSpec.model_construct()


class TableSpec(Model):
    """A table of material properties."""

    format: Format = 1
    source: str = ""
    columns: dict[Identifier, str]
    """Each property and its unit."""
    rows: dict[str, dict[str, Scalar]] = Field(min_length=1)
    """Each material and its properties."""


class MaterialSpec(Model):
    """A row drawn from a table, so that a name and its properties go together."""

    table: Annotated[TableSpec, BeforeValidator(lambda table: table, json_schema_input_type=TableSpec | str)]
    """The name of a file in tables/, or the table itself."""
    textbook: str
    only: Texts = []
    """The rows to draw from. Default: all."""


class GivenSpec(Model):
    """A value on the sheet: fixed, from a range, from a list, or a material's property."""

    textbook: Scalar | None = None
    """The nominal value with its unit, such as 0.3 m."""
    low: Scalar | None = Field(None, alias="from")
    high: Scalar | None = Field(None, alias="to")
    step: Scalar | None = None
    plus: str | None = None
    """An earlier given in the same unit. The drawn amount is added to it."""
    choose: list[Scalar] | None = Field(None, min_length=1)
    property: str | None = None
    """A material and a column, such as metal.k."""
    difference: bool = False
    """Whether a value in degrees is a temperature difference."""
    symbol: Identifier | None = None
    """How the name is typeset, such as epsilon."""


class StepSpec(Model):
    """One line of the solution."""

    formula: Scalar | None = Field(None, alias="is")
    balance: str | None = None
    """An equation that this step must satisfy, in place of `is`."""
    guess: Scalar | None = None
    """Where the search for a balance starts."""
    unit: Scalar = ""
    why: str = ""
    """A sentence for the worked solution."""
    name: str = ""
    """What a diagnosis calls this step, such as `the inside air film`."""
    routes: Texts = Field([], alias="or")
    """Other valid ways to this value, for carrying an error forward."""
    difference: bool | None = None
    """Whether a value in kelvin is a temperature difference."""
    signed: bool = False
    """Whether the value may be zero or negative in a variant."""
    symbol: Identifier | None = None


class PartSpec(TermsSpec):
    """A question. Its name is that of the step it asks for."""

    ask: str
    points: Points = 1
    demand_unit: bool = False
    """Accept only the step's unit, for a conversion."""
    textbook: Scalar | None = None
    """The answer for the textbook values. lint checks it."""


class MistakeSpec(Model):
    """A classroom mistake, as a change to the graph."""

    change: dict[str, Scalar] = Field(min_length=1)
    say: str
    credit: Share = 0


class SectionSpec(Model):
    """A piece of material in a figure."""

    name: str = ""
    labels: Texts = []
    fill: Literal["solid", "metal", "masonry", "insulation", "glass", "gap"] = "solid"
    size: str | None = None
    """The given or step that sets a layer's drawn thickness, or a section's share of its split."""


class LayerSpec(SectionSpec):
    """A layer in a figure."""

    probes: Texts = Field([], max_length=4)
    """A label for each point within a layer of a pipe or sphere, such as a thermocouple, from the inside out."""
    split: list[SectionSpec] = Field([], max_length=6)
    """Sections side by side."""


class FigureSpec(Model):
    """A drawing, or an image. In a label, a given's name shows its value and a step's name shows `?`."""

    kind: Literal["wall", "plate", "pipe", "sphere", "box", "fin"] | None = None
    image: str | None = None
    """A PNG, JPEG or SVG file beside the problem file."""
    alt: str = ""
    layers: list[LayerSpec] = Field([], max_length=10)
    solid: bool = False
    """Whether a pipe or sphere has no cavity, as a wire or a ball. Its first face is then its centre."""
    inside: Texts = []
    """Labels for the left of a wall, below a plate, within a pipe, sphere or box, or the base of a fin."""
    outside: Texts = []
    """Labels for the other side."""
    faces: list[Texts] = []
    """A label, or a list of labels, for each face, from the inside out. Use "" for none."""
    flow: Literal["out", "in"] | None = None
    """Which way the heat arrow points."""
    notes: Texts = []


class NetworkSpec(Model):
    """The resistances between two temperatures."""

    start: str = Field(alias="from")
    through: list[Texts] = Field(min_length=1, max_length=10)
    """Steps in series. A list within the list is in parallel."""
    end: str = Field(alias="to")


class ProfileSpec(Model):
    """A temperature as a formula in x."""

    start: Scalar = Field(alias="from")
    end: Scalar = Field(alias="to")
    formula: str = Field(alias="is")
    along: str = "Position"


class ProblemSpec(TermsSpec):
    """A grader problem."""

    format: Format = 1
    id: Annotated[str, AfterValidator(_problem_id)]
    title: str
    topic: str = ""
    """Default: the name of the file's folder."""
    source: str = ""
    statement: str
    """{L} shows a given's value, {L=} adds its symbol, and `backticks` typeset maths."""
    materials: dict[Identifier, MaterialSpec] = {}
    givens: dict[
        Identifier,
        Annotated[GivenSpec, BeforeValidator(shorthand("textbook"), json_schema_input_type=GivenSpec | Scalar)],
    ] = Field(min_length=1, max_length=100)
    require: Texts = []
    """Conditions that every variant must meet."""
    steps: dict[Identifier, StepSpec] = Field(min_length=1, max_length=100)
    parts: dict[
        Identifier,
        Annotated[PartSpec, BeforeValidator(shorthand("ask"), json_schema_input_type=PartSpec | str)],
    ] = Field(min_length=1, max_length=26)
    mistakes: list[MistakeSpec] = []
    figure: FigureSpec | None = None
    network: NetworkSpec | None = None
    profile: ProfileSpec | None = None
