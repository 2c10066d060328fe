# Check this file with `grader lint FILE`, and see it with `grader show FILE --html preview.html`.
format: 1
id: ID
title: Heat loss through a wall

# {L} shows the student's value, {L=} puts its symbol first, and `backticks` typeset maths.
statement: |
  A wall of area {A=} is {L=} thick and has a conductivity of {k=}. Its inner face is at {T_i=}.
  Its outer face meets air at {T_air=}, with {h=}. The heat flow is steady and one-dimensional.

# `textbook` is the nominal value, and sets the unit. Add a range or a list to vary it.
givens:
  A:     {textbook: 12 m^2, from: 8, to: 30, step: 0.5}
  L:     {textbook: 20 cm, from: 10, to: 40, step: 1}
  k:     {textbook: 0.72 W/(m*K), from: 0.6, to: 0.9, step: 0.01}
  h:     {textbook: 15 W/(m^2*K), choose: [10, 12, 15, 20, 25]}
  T_i:   {textbook: 18 degC, from: 15, to: 22, step: 1}
  T_air: {textbook: 0 degC, from: -15, to: 8, step: 1}

# A variant that breaks one of these is drawn again.
require:
  - T_i - T_air > '10 K'

# Each step is a formula over givens and other steps. Units are converted for you, and checked.
steps:
  R_wall:
    is: slab(L, k, A)
    unit: K/W
    name: the wall
    why: The wall resists by conduction.
  R_air:
    is: film(h, A)
    unit: K/W
    name: the air film
    why: The air film resists by convection.
  Q:
    is: (T_i - T_air) / (R_wall + R_air)
    unit: W
    why: The same heat crosses both resistances.
  T_o:
    is: T_air + Q * R_air
    or: [T_i - Q * R_wall]  # another valid route, for follow-through marks
    unit: degC
    why: The outer face is warmer than the air by the drop across the film.

# Each part asks for the step of the same name. `textbook` is an answer that you trust.
parts:
  Q:   {ask: The rate of heat loss, points: 2, textbook: 627 W}
  T_o: {ask: The temperature of the outer face, textbook: 3.5 degC}

# Common slips are diagnosed for you. Add the ones that belong to this problem.
mistakes:
  - change: {R_air: h * A}
    say: A film's resistance is 1/(hA), not hA.

figure:
  kind: wall
  layers:
    - {name: Wall, fill: masonry, labels: [L, k, A]}
  faces: [T_i, T_o]
  outside: [Air, T_air, h]
  flow: out

network: {from: T_i, through: [R_wall, R_air], to: T_air}
