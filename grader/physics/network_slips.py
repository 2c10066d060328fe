"""Resistances in parallel, where a problem writes the formula out."""

from grader.physics.look_alike import LookAlike

_IN_SERIES = "This is what comes out with side-by-side resistances added as if in series. Add their reciprocals."

LOOK_ALIKES = [
    LookAlike("a * b / (a + b)", "a + b", 0.02, _IN_SERIES),
    LookAlike("1 / (1 / a + 1 / b)", "a + b", 0.02, _IN_SERIES),
    LookAlike("1 / (1 / a + 1 / b + 1 / c)", "a + b + c", 0.02, _IN_SERIES),
]
