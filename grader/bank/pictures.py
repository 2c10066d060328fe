"""Checking what a problem says about its figure, network and profile. Faults are ValueErrors."""

import re
from collections.abc import Iterable, Mapping

from grader.bank import dimensions
from grader.bank.expression import NAME, parse
from grader.bank.prose import parse_prose
from grader.bank.schema import FigureSpec, ProblemSpec
from grader.files.errors import suggest
from grader.units.grammar import parse_unit
from grader.units.measure import Measure
from grader.units.unit import TEMPERATURE

IMAGE = re.compile(r"data:image/(png|jpeg|svg\+xml);base64,([A-Za-z0-9+/=]+)")


def _require_known(used: Iterable[str], known: Mapping[str, Measure]) -> None:
    for name in used:
        if name not in known:
            raise ValueError(f"uses `{name}`, which is not a given or a step.{suggest(name, known)}")


def _check_shape(figure: FigureSpec) -> None:
    if bool(figure.kind) == bool(figure.image and IMAGE.fullmatch(figure.image)):
        raise ValueError("needs either a `kind` or an `image`.")
    if figure.kind and not figure.layers:
        raise ValueError("needs at least one entry under `layers`.")
    if figure.faces and len(figure.faces) != len(figure.layers) + 1:
        raise ValueError(f'needs {len(figure.layers) + 1} labels under `faces`. Use "" for a face with none.')
    if figure.kind != "wall" and any(layer.split for layer in figure.layers):
        raise ValueError("has a `split`, which only a wall can have.")
    if figure.kind in ("box", "fin") and len(figure.layers) > 1:
        raise ValueError(f"is a {figure.kind}, which has one layer.")
    if figure.kind not in ("pipe", "sphere"):
        if figure.solid:
            raise ValueError("is `solid`, which only a pipe or a sphere can be. Remove that key.")
        if any(layer.probes for layer in figure.layers):
            raise ValueError("has `probes`, which only a pipe or a sphere can have. Use two layers and their face.")
    if figure.solid and any(figure.inside):
        raise ValueError("is `solid`, so it has no `inside`. Put those labels on its first layer.")
    for layer in figure.layers:
        if len({bool(section.size) for section in layer.split}) > 1:
            raise ValueError("needs a `size` for every section of a `split`, or for none.")


def _check_figure(spec: ProblemSpec, known: Mapping[str, Measure]) -> None:
    if not (figure := spec.figure):
        return
    _check_shape(figure)
    sections = [section for layer in figure.layers for section in (layer, *layer.split)]
    labels = [*figure.inside, *figure.outside, *figure.notes]
    labels += [label for face in figure.faces for label in face]
    labels += [label for layer in figure.layers for label in layer.probes]
    labels += [label for section in sections for label in (section.name, *section.labels)]
    for label in labels:
        parse_prose(label, [*spec.givens, *spec.materials])
    _require_known((section.size for section in sections if section.size), known)
    _require_known((label for label in labels if "_" in label and re.fullmatch(NAME, label)), known)


def _check_network(spec: ProblemSpec, known: Mapping[str, Measure]) -> None:
    if not (network := spec.network):
        return
    members = [name for stage in network.through for name in stage]
    _require_known((network.start, *members, network.end), known)
    if not all(network.through) or len({known[name].unit.dimension for name in members}) != 1:
        raise ValueError("needs resistances that are all in one unit under `through`.")
    if not (known[network.start].is_temperature and known[network.end].is_temperature):
        raise ValueError("needs temperatures for `from` and `to`.")


def _check_profile(spec: ProblemSpec, known: Mapping[str, Measure]) -> None:
    if not (profile := spec.profile):
        return
    with_x = {**known, "x": Measure(parse_unit("m"))}
    for text, scope in ((profile.start, known), (profile.end, known), (profile.formula, with_x)):
        dimensions.check_names(parse(text), scope)
    if dimensions.shape(parse(profile.formula), with_x).dimension != TEMPERATURE:
        raise ValueError("needs a temperature under `is`, as a formula in the length x.")


PICTURE_CHECKS = {"figure": _check_figure, "network": _check_network, "profile": _check_profile}
