format: 1
id: heated-cylinder
title: A hollow cylinder heated at its bore

statement: |
  A long hollow steel cylinder has an inner radius of {r_i=}, an outer radius of {r_o=} and a thermal
  conductivity of {k=}. A heater supplies a uniform heat flux of {q_i=} to the inner surface, and the
  outer surface is held at {T_o=}. The heat flow is steady and radial.

givens:
  k:   {textbook: 50 W/(m*K), from: 35, to: 60, step: 1}
  r_i: {textbook: 10 cm, from: 6, to: 14, step: 0.5}
  r_o: {textbook: 20 cm, plus: r_i, from: 5, to: 14, step: 0.5}
  q_i: {textbook: 116000 W/m^2, from: 50000, to: 180000, step: 2000}
  T_o: {textbook: 30 degC, from: 20, to: 80, step: 1}

steps:
  q_L:
    is: q_i * 2 * pi * r_i
    unit: W/m
    why: Work with one metre of cylinder. The heat enters through the inner area.
  R_wall:
    is: cylinder(r_i, r_o, k)
    unit: m*K/W
    name: the wall
    why: The wall is a cylindrical shell.
  T_i:
    is: T_o + q_L * R_wall
    unit: degC
    why: The inner surface must be hotter than the outer by enough to drive this heat through.

parts:
  T_i:
    ask: The temperature of the inner surface
    textbook: 190.81 degC

mistakes:
  - change:
      q_L: q_i * 2 * pi * r_o
    say: >-
      The flux is given at the bore, so multiply it by the inner area. It falls as the heat spreads
      outward.
  - change:
      R_wall: slab(r_o - r_i, k, 2 * pi * r_i)
    say: >-
      This treats the wall as a plane layer. Its area grows with the radius, so use the logarithmic
      formula.

figure:
  kind: pipe
  layers:
    - {name: Steel, fill: metal, labels: [r_i, r_o, k]}
  inside: [Inner surface, q_i, T_i]
  outside: [Outer surface, T_o]
  flow: out

network: {from: T_i, through: [R_wall], to: T_o}
profile:
  from: r_i
  to: r_o
  is: T_i - q_L * cylinder(r_i, x, k)
  along: Radius
