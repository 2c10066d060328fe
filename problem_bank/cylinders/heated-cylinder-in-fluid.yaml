format: 1
id: heated-cylinder-in-fluid
title: A heated cylinder cooled by a fluid

statement: |
  A long hollow cylinder of stainless steel has an inner radius of {r_i=}, an outer radius of {r_o=} and
  a thermal conductivity of {k=}. A heater supplies a uniform heat flux of {q_i=} to the inner surface.
  The outer surface is cooled by oil at {T_fluid=}, with a convection coefficient of {h=}. The heat flow
  is steady and radial.

givens:
  k:       {textbook: 15 W/(m*K), from: 14, to: 18, step: 0.5}
  r_i:     {textbook: 30 mm, from: 20, to: 40, step: 1}
  r_o:     {textbook: 50 mm, plus: r_i, from: 12, to: 30, step: 1}
  q_i:     {textbook: 100000 W/m^2, from: 40000, to: 120000, step: 2000}
  T_fluid: {textbook: 80 degC, from: 40, to: 100, step: 1}
  h:       {textbook: 400 W/(m^2*K), from: 300, to: 700, step: 10}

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
  R_o:
    is: film(h, 2 * pi * r_o)
    unit: m*K/W
    name: the oil film
    why: The oil film covers the outer area.
  T_o:
    is: T_fluid + q_L * R_o
    unit: degC
    why: All the heat crosses the film, which sets the outer temperature.
  T_i:
    is: T_o + q_L * R_wall
    unit: degC
    why: The inner surface is hotter again by the drop across the wall.

parts:
  T_o:
    ask: The temperature of the outer surface
    textbook: 230 degC
  T_i:
    ask: The temperature of the inner surface
    textbook: 332.165 degC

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
    - {name: Stainless steel, fill: metal, labels: [r_i, r_o, k]}
  faces: [T_i, T_o]
  inside: [Inner surface, q_i]
  outside: [Oil, T_fluid, h]
  flow: out

network: {from: T_i, through: [R_wall, R_o], to: T_fluid}
