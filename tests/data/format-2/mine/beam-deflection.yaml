format: 1
id: beam-deflection
title: Deflection of a cantilever
statement: |
  A cantilever of {material}, with {E=}, is {L=} long, {b=} wide and {h=} deep. It carries {P=} at its tip.
materials:
  material:
    textbook: steel
    table:
      columns: {E: GPa}
      rows: {steel: {E: 200}, aluminium: {E: 69}}
givens:
  E: {property: material.E}
  L: {textbook: 2 m, from: 1, to: 2.5, step: 0.05}
  b: {textbook: 50 mm, choose: [40, 50, 6 cm]}
  h: {textbook: 100 mm, from: 80, to: 140, step: 5}
  P: {textbook: 3 kN, from: 1, to: 4, step: 0.1}
steps:
  delta: {is: P * L^3 / (3 * E * I), unit: mm}
  I: {is: b * h^3 / 12, unit: mm^4}
  M: {is: P * L, unit: kN*m}
  sigma: {is: M * h / (2 * I), unit: MPa}
parts:
  I: The second moment of area
  M: The bending moment at the wall
  sigma: The largest bending stress
  delta: {ask: The deflection of the tip, textbook: 9.6 mm}
mistakes:
  - {change: {I: h * b^3 / 12}, say: Cube the depth., credit: 25%}
