"""From a problem file's data to a checked Problem. Every fault names its line."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from grader.bank import dimensions
from grader.bank.ambiguity import cure_for_a_mismatch
from grader.bank.expression import COMPARISONS, Apply, Node, constant, is_equation, names, parse
from grader.bank.givens import build_given, material_rows
from grader.bank.graph import NO_SOLUTION, CycleError, Graph, Values
from grader.bank.pictures import PICTURE_CHECKS
from grader.bank.problem import Condition, Given, Mistake, Part, Problem, Step
from grader.bank.prose import parse_paragraphs, parse_prose
from grader.bank.schema import MistakeSpec, PartSpec, ProblemSpec, StepSpec, TermsSpec
from grader.files.errors import InputError, suggest
from grader.files.schema import validate
from grader.files.yamltext import Document
from grader.units.grammar import parse_unit
from grader.units.measure import Measure
from grader.units.reading import read_quantity
from grader.units.tolerance import Tolerance, parse_tolerance
from grader.units.unit import TEMPERATURE, Dimension


def build_problem(document: Document) -> Problem:
    """Check a problem and solve its textbook variant. Tables and images must already be inline."""
    return _Builder(document).problem()


def shared_tolerance(text: str | None, measure: Measure) -> Tolerance | None:
    """A tolerance set for several parts at once. An amount applies only where its unit fits."""
    if text is None:
        return None
    unit = read_quantity(text).unit
    fits = unit.symbol == "%" or (unit.dimension and unit.dimension == measure.unit.dimension)
    if not unit.symbol:
        raise ValueError("Add a % sign or a unit, as in 2% or 0.5 K.")
    return parse_tolerance(text, measure) if fits else None


def own_tolerance(text: str, measure: Measure) -> Tolerance:
    """A tolerance set for one part."""
    tolerance = parse_tolerance(text, measure)
    if tolerance is None:
        raise ValueError("A temperature never takes a percentage. Give an amount, such as 0.5 K.")
    return tolerance


def credits(*terms: TermsSpec) -> dict[str, float]:
    """The credits that are set, with later terms overriding earlier."""
    return {verdict: share for each in terms for verdict, share in each.credit if share is not None}


class _Builder:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.spec = validate(ProblemSpec, document)
        self.known: dict[str, Measure] = {}

    @contextmanager
    def at(self, subject: str, *where: str | int) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            cause = f"{subject}: {error}" if str(error)[0].isupper() or str(error)[0] == "“" else f"{subject} {error}"
            if "comes out in" in cause or "combines" in cause:
                cause = f"{cause} {cure_for_a_mismatch(self.spec)}".rstrip()
            raise InputError(cause, self.document.place(*where)) from None

    def problem(self) -> Problem:
        spec = self.spec
        materials = {}
        for name, material in spec.materials.items():
            with self.at(f"material {name}", "materials", name):
                if name in spec.givens or name in spec.steps:
                    raise ValueError("has the name of a given or step. Rename one.")
                materials[name] = material_rows(material)
        givens: dict[str, Given] = {}
        for name, given in spec.givens.items():
            with self.at(f"given {name}", "givens", name):
                givens[name] = build_given(name, given, givens, spec.materials)
                self.known[name] = givens[name].measure
        graph = self.graph()
        values = self.solve(graph, givens)
        steps = {name: self.step(name, step, graph, values) for name, step in spec.steps.items()}
        shown = [*givens, *materials]
        with self.at("the statement", "statement"):
            statement = parse_paragraphs(spec.statement, shown)
        for key, check in PICTURE_CHECKS.items():
            with self.at(f"the {key}", key):
                check(spec, self.known)
        positive = [
            at for name, at in graph.index.items() if name in steps and values[at] > 0 and not spec.steps[name].signed
        ]
        return Problem(
            spec,
            self.document,
            statement,
            materials,
            givens,
            steps,
            {name: self.part(name, part, graph, values, shown) for name, part in spec.parts.items()},
            tuple(self.mistake(at, mistake, graph) for at, mistake in enumerate(spec.mistakes)),
            tuple(self.condition(at, text, graph) for at, text in enumerate(spec.require)),
            graph,
            tuple(positive),
        )

    def expression(self, text: str) -> Node:
        """A formula or an equation whose names all exist."""
        node = parse(text)
        for side in node.args if isinstance(node, Apply) and is_equation(node) else [node]:
            dimensions.check_names(side, self.known)
        return node

    def graph(self) -> Graph:
        for name, step in self.spec.steps.items():
            with self.at(f"step {name}", "steps", name):
                if name in self.known:
                    raise ValueError("has the name of a given. Rename one.")
                self.known[name] = Measure(parse_unit(step.unit), bool(step.difference))
        rules, guesses = {}, {}
        for name, step in self.spec.steps.items():
            with self.at(f"step {name}", "steps", name):
                if (step.formula is None) == (step.balance is None):
                    raise ValueError("needs either `is` with a formula or `balance` with an equation.")
                rules[name] = self.expression(step.formula or step.balance or "")
                if is_equation(rules[name]) != bool(step.balance):
                    raise ValueError("mixes up `is` and `balance`. Only a balance has an = sign, and it needs one.")
                if bool(step.balance) != bool(step.guess):
                    raise ValueError("needs `balance` and `guess` together. A guess is where the search starts.")
                if step.guess:
                    guesses[name] = self.expression(step.guess)
                    dimensions.check_names(guesses[name], self.known)
        try:
            graph = Graph(list(self.spec.givens), rules, guesses)
        except CycleError as cycle:
            raise InputError(
                f"there is a cycle: {' and '.join(cycle.steps)} cannot be worked out before one another. "
                "Break it, or state one step as a `balance` with a `guess` from the givens.",
                self.document.place("steps", cycle.steps[0]),
            ) from None
        for name in (name for group in graph.groups for name in group):
            with self.at(f"step {name}", "steps", name):
                self.settle_measure(name, rules[name], guesses.get(name))
        return graph

    def check_dimension(self, rule: Node, needed: Dimension) -> float | None:
        """Check a rule's dimension, and return its temperature level."""
        if isinstance(rule, Apply) and is_equation(rule):
            dimensions.shape(Apply("-", rule.args), self.known)
            return None
        found = dimensions.shape(rule, self.known)
        if found.dimension != needed:
            hint = dimensions.mismatch_hint(found.dimension, needed) or "Correct the formula or the unit."
            says = f"its unit says {dimensions.describe(needed)}" if needed else "it has no `unit`"
            raise ValueError(f"comes out in {dimensions.describe(found.dimension)}, but {says}. {hint}")
        return found.level

    def settle_measure(self, name: str, rule: Node, guess: Node | None) -> None:
        measure = self.known[name]
        level = self.check_dimension(rule, measure.unit.dimension)
        if guess:
            level = self.check_dimension(guess, measure.unit.dimension)
        if measure.unit.dimension != TEMPERATURE or self.spec.steps[name].difference is not None:
            return
        if measure.difference:
            if level == 1:
                raise ValueError("is a temperature, but its unit is that of a difference. Remove `delta_`.")
        elif level == 0 and measure.unit.offset:
            raise ValueError(f"is a temperature difference. Give its unit as delta_{measure.unit.name}.")
        elif level == 0:
            self.known[name] = Measure(measure.unit, difference=True)
        elif level is None and not (measure.unit.offset and self.spec.steps[name].balance):
            raise ValueError("could be a temperature or a difference. Add `difference: true` or `difference: false`.")

    def solve(self, graph: Graph, givens: Mapping[str, Given]) -> Values:
        inputs = [given.measure.to_si(float(given.textbook)) for given in givens.values()]
        reached: list[str] = []

        def watch(name: str) -> Callable[[float], float]:
            def passed(value: float) -> float:
                if not math.isfinite(value):
                    raise OverflowError("the result is not finite")
                reached.append(name)
                return value

            return passed

        try:
            return graph.rounded({name: watch(name) for name in graph.rules})(inputs)
        except NO_SOLUTION as error:
            name = [name for group in graph.groups for name in group][len(reached)]
            raise InputError(
                f"step {name} cannot be worked out for the textbook values ({error}). Check it and its givens.",
                self.document.place("steps", name),
            ) from None

    def step(self, name: str, spec: StepSpec, graph: Graph, values: Values) -> Step:
        routes = []
        for at, text in enumerate(spec.routes):
            with self.at(f"route {at + 1} of step {name}", "steps", name, "or", at):
                route = self.expression(text)
                self.check_dimension(route, self.known[name].unit.dimension)
                sides = route.args if isinstance(route, Apply) and is_equation(route) else (route, parse(name))
                try:
                    left, right = (graph.function(side)(values) for side in sides)
                except NO_SOLUTION:
                    left, right = 0, 1
                if not math.isclose(left, right, rel_tol=1e-6):
                    raise ValueError("does not give the step's value. A route must be another valid way.")
                routes.append(route)
        with self.at(f"the `why` of step {name}", "steps", name):
            why = parse_prose(spec.why, [*self.known, *self.spec.materials])
        return Step(name, self.known[name], graph.rules[name], tuple(routes), why)

    def part(self, name: str, spec: PartSpec, graph: Graph, values: Values, shown: list[str]) -> Part:
        with self.at(f"part {name}", "parts", name):
            if name not in graph.rules:
                raise ValueError(f"is not the name of a step.{suggest(name, graph.rules) or ' Add the step.'}")
            measure = self.known[name]
            ask = parse_prose(spec.ask, shown)
            tolerance = own_tolerance(spec.tolerance, measure) if spec.tolerance else None
        with self.at("the tolerance", "tolerance"):
            tolerance = tolerance or shared_tolerance(self.spec.tolerance, measure)
        with self.at(f"part {name}", "parts", name):
            absolute = measure.is_temperature or (tolerance and not tolerance.relative)
            if values[graph.index[name]] == 0 and not absolute:
                raise ValueError("has the answer zero. Give it an absolute `tolerance`, such as 0.1 W.")
        credit = credits(self.spec, spec)
        return Part(name, graph.index[name], measure, ask, spec.points, tolerance, credit, spec.demand_unit)

    def mistake(self, at: int, spec: MistakeSpec, graph: Graph) -> Mistake:
        with self.at(f"mistake {at + 1}", "mistakes", at):
            changes = {}
            for name, text in spec.change.items():
                if name not in self.known:
                    raise ValueError(f"changes `{name}`, which is not a given or a step.{suggest(name, self.known)}")
                changes[name] = rule = self.expression(text)
                if name in graph.givens and (is_equation(rule) or graph.rules.keys() & names(rule)):
                    raise ValueError(f"changes the given {name}, so it needs a formula in the givens alone.")
            try:
                return Mistake(" ".join(spec.say.split()), spec.credit, changes, graph.altered(changes))
            except CycleError as cycle:
                raise ValueError(f"makes a cycle of {' and '.join(cycle.steps)}. Use earlier steps.") from None

    def condition(self, at: int, text: str, graph: Graph) -> Condition:
        def check(node: Node) -> None:
            if isinstance(node, Apply) and node.op in ("and", "or"):
                for arg in node.args:
                    check(arg)
            elif isinstance(node, Apply) and node.op in COMPARISONS:
                difference = Apply("-", node.args)
                dimensions.check_names(difference, self.known)
                # A plain number may stand against any unit. It is then in SI.
                sides = [side for side in node.args if constant(side) is None]
                dimensions.shape(difference if len(sides) != 1 else sides[0], self.known)
            else:
                raise ValueError("is not a condition. Compare two values with <, <=, > or >=.")

        with self.at(f"`{text}`", "require", at):
            node = parse(text)
            check(node)
        return Condition(text, graph.function(node), early=not graph.rules.keys() & names(node))
