"""What a figure shows, measured on its SVG."""

import math
from itertools import combinations
from xml.etree import ElementTree

import pytest

from grader.bank.draw import seeded
from grader.bank.library import Bank, load_problem
from grader.files.errors import InputError
from grader.reports.drawing import FAINT, HEAT, INK
from grader.reports.figure_scene import FILLS
from grader.reports.notation import HTML
from grader.reports.views import problem_view, unassigned

BODY = """
format: 1
id: body
title: A body
statement: It measures {D=}, and is at {T_s=} in oil at {T_oil=}.
givens: {D: 5 cm, T_s: 90 degC, T_oil: 20 degC}
steps: {dT: {is: T_s - T_oil, unit: K}}
parts: {dT: The difference}
"""
ROUNDING = 0.15


class Picture:
    def __init__(self, variant):
        self.elements = list(ElementTree.fromstring(problem_view(unassigned(variant), HTML, solved=False).figure))
        ovals = [(each, [float(each.get(key)) for key in ("cx", "cy", "rx", "ry")]) for each in self.all("ellipse")]
        rings = [(each, rx) for each, (x, y, rx, ry) in ovals if x == y == 0 and rx == ry and each.get("fill") != INK]
        self.discs = sorted((radius, each.get("fill")) for each, radius in rings if each.get("fill") != "none")
        self.radii = [radius for radius, _ in self.discs]
        self.dashed = sorted(radius for each, radius in rings if each.get("fill") == "none")
        self.dots = [(x, y) for each, (x, y, _, _) in ovals if each.get("fill") == INK]
        self.leaders = [corners(each) for each in self.all("polyline", stroke=FAINT) if len(corners(each)) == 3]
        self.arrows = [corners(each) for each in self.all("polyline", stroke=HEAT)]

    def all(self, tag, **wanted):
        return [each for each in self.elements if each.tag.endswith(tag) and wanted.items() <= each.attrib.items()]

    def shapes(self, fill):
        return [corners(each) for each in self.all("polygon", fill=FILLS[fill])]

    def dot(self, start):
        """The dot at the end of the leader from the block that holds the label."""
        (y,) = [float(each.get("y")) for each in self.all("text") if "".join(each.itertext()).startswith(start)]
        point = max((each for each in self.leaders if each[-1][1] < y), key=lambda each: each[-1][1])[0]
        assert point in self.dots
        return point

    def radius(self, start):
        return math.hypot(*self.dot(start))


def corners(element):
    return [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]


def span(shape, axis):
    return min(point[axis] for point in shape), max(point[axis] for point in shape)


def built_in(name):
    return Picture(Bank().load(name).textbook())


@pytest.fixture
def drawn(tmp_path):
    def draw(figure):
        (tmp_path / "body.yaml").write_text(f"{BODY}figure: {{{figure}}}\n")
        return Picture(load_problem(tmp_path / "body.yaml").textbook())

    return draw


@pytest.mark.parametrize(
    ("name", "label", "face"),
    [
        ("hollow-sphere", "Ti =", 0),
        ("hollow-sphere", "To =", 1),
        ("heated-cylinder", "Ti =", 0),
        ("heated-cylinder", "qi =", 0),
        ("heated-cylinder", "To =", 1),
        ("heated-cylinder-in-fluid", "qi =", 0),
        ("heated-cylinder-in-fluid", "To =", 1),
        ("critical-radius", "Tpipe =", 0),
        ("critical-radius", "rc =", 1),
        ("insulation-order", "D =", 0),
        ("iced-water-tank", "ε =", 1),
        ("sphere-conductivity-test", "To =", 1),
    ],
)
def test_a_surface_dot_lies_on_its_circle(name, label, face):
    picture = built_in(name)
    assert picture.radius(label) == pytest.approx(picture.radii[face], abs=ROUNDING)


def test_fluids_lie_off_the_wall_and_the_material_within_it():
    tube = built_in("water-tube")
    assert tube.radius("Twater") < tube.radii[0] < tube.radius("k =") < tube.radii[1] < tube.radius("Tair")


@pytest.mark.parametrize(
    ("heading", "is_on"),
    [("Outer surface", True), ("surface", True), ("Hot face", True), ("Oil", False), ("Oil at the surface", False)],
)
def test_a_side_points_at_the_surface_only_if_its_heading_names_it(drawn, heading, is_on):
    picture = drawn(f"kind: pipe, layers: [{{name: Steel}}], outside: [{heading}, T_s]")
    assert (abs(picture.radius("Ts") - picture.radii[-1]) < ROUNDING) == is_on


def test_thermocouples_lie_within_the_shell_in_order_of_radius():
    picture = built_in("sphere-conductivity-test")
    probes = [picture.radius("T1 ="), picture.radius("T2 =")]
    assert picture.radii[0] < probes[0] < probes[1] < picture.radii[1]
    assert picture.dashed == pytest.approx(probes, abs=ROUNDING)


def test_the_nitrogen_has_a_thin_metal_wall_under_its_insulation():
    (cavity, _), (wall, inner), (lagging, outer) = built_in("nitrogen-sphere").discs
    assert (inner, outer) == (FILLS["metal"], FILLS["insulation"])
    assert wall - cavity < (lagging - wall) / 3


@pytest.mark.parametrize("kind", ["sphere", "pipe"])
def test_a_solid_body_is_filled_to_its_centre(drawn, kind):
    picture = drawn(f"kind: {kind}, solid: true, layers: [{{name: Core, fill: metal}}, {{}}], faces: [dT, T_s, T_oil]")
    (core, fill), (coat, _) = picture.discs
    assert fill == FILLS["metal"] and 0 < picture.radius("Core") < core
    assert [picture.radius(label) for label in ("ΔT", "Ts", "Toil")] == pytest.approx([0, core, coat], abs=ROUNDING)


def test_no_leaders_cross(problem_id):
    def turn(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    problem = Bank().load(problem_id)
    leaders = Picture(problem.textbook()).leaders if problem.spec.figure else []
    for (a, b, _), (c, d, _) in combinations(leaders, 2):
        assert turn(a, b, c) * turn(a, b, d) > 0 or turn(c, d, a) * turn(c, d, b) > 0


def test_a_plates_dots_lie_on_its_top_and_underside():
    picture = built_in("hot-plate-cooling")
    top, bottom = span(picture.shapes("metal")[0], 1)
    assert picture.dot("Tair")[1] < picture.dot("Ts")[1] == top
    assert picture.dot("Insulated underside")[1] == bottom


def test_a_fins_dots_lie_at_its_root_and_on_its_tip():
    picture = built_in("rectangular-fin")
    _, tip, front = picture.shapes("metal")
    assert picture.dot("Tbase") in front and picture.dot("Tbase")[0] == span(front, 0)[0]
    (x, y), (left, near), (right, far) = picture.dot("Ttip"), tip[0], tip[1]
    edge = near + (far - near) * (x - left) / (right - left)
    assert left < x < right and edge < y < edge + tip[3][1] - near


def test_the_fluid_round_a_box_is_apart_from_its_surface(drawn):
    picture = drawn("kind: box, layers: [{}], faces: ['', T_s], outside: [Oil, T_oil]")
    top, bottom = span(picture.shapes("solid")[0], 1)
    assert picture.dot("Toil")[1] < top < picture.dot("Ts")[1] < bottom


@pytest.mark.parametrize("kind", ["wall", "plate", "pipe", "sphere", "box", "fin"])
def test_every_kind_draws_its_flow_both_ways(drawn, kind):
    (a, b), (c, d) = (drawn(f"kind: {kind}, layers: [{{}}], flow: {way}").arrows[0] for way in ("out", "in"))
    assert (b[0] - a[0]) * (d[0] - c[0]) + (b[1] - a[1]) * (d[1] - c[1]) < 0


def test_the_dot_where_three_sections_meet_touches_all_three():
    picture = built_in("six-section-wall")
    x, y = picture.dots[1]
    for fill in ("masonry", "insulation", "metal"):
        (left, right), (top, bottom) = (span(picture.shapes(fill)[0], axis) for axis in (0, 1))
        assert left <= x <= right and top <= y <= bottom


@pytest.mark.parametrize("seed", range(8))
def test_sections_side_by_side_share_the_height_as_their_areas_do(seed):
    variant = seeded(Bank().load("series-parallel-wall"), seed)
    (top, join), (_, bottom) = (span(Picture(variant).shapes(fill)[0], 1) for fill in ("masonry", "glass"))
    share = variant.value("A_B") / (variant.value("A_B") + variant.value("A_C"))
    assert (join - top) / (bottom - top) == pytest.approx(max(share, 0.25), abs=0.05)


def test_a_contact_resistance_is_a_seam_and_an_air_gap_is_a_layer():
    def against(name, fill):
        (left, right), (start, end) = (span(built_in(name).shapes(each)[0], 0) for each in ("gap", fill))
        return (right - left) / (end - start)

    assert against("furnace-contact-resistance", "masonry") < 0.15
    assert against("double-pane-window", "glass") > 1


def test_radiation_crosses_the_vacuum_from_the_hot_plate():
    picture = built_in("black-plates")
    left, right = span(picture.shapes("gap")[0], 0)
    (((start, _), (end, _)),) = picture.arrows
    assert left < start < end < right


@pytest.mark.parametrize(
    ("figure", "message"),
    [
        ("kind: wall, solid: true, layers: [{}]", "only a pipe or a sphere can be"),
        ("kind: sphere, solid: true, layers: [{}], inside: [Oil]", "has no `inside`"),
        ("kind: plate, layers: [{probes: [T_s]}]", "only a pipe or a sphere can have"),
        ("kind: pipe, layers: [{probes: [T_x]}]", "uses `T_x`"),
        ("kind: pipe, layers: [{}], faces: ['', [T_s, T_x]]", "uses `T_x`"),
        ("kind: wall, layers: [{split: [{size: D}, {}]}]", "every section"),
        ("kind: wall, layers: [{split: [{size: D}, {size: A}]}]", "uses `A`"),
    ],
)
def test_a_figure_that_cannot_be_drawn_is_refused(drawn, figure, message):
    with pytest.raises(InputError, match=message):
        drawn(figure)
