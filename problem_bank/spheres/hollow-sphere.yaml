format: 1
id: hollow-sphere
title: Conduction through a hollow sphere

statement: |
  A hollow sphere of {metal} has an inner diameter of {D_i=}, an outer diameter of {D_o=} and a thermal
  conductivity of {k=}. Its inner surface is held at {T_i=} and its outer surface at {T_o=}. The heat
  flow is steady and radial.

materials:
  metal: {table: metals, textbook: aluminium}

givens:
  D_i: {textbook: 4 cm, from: 3, to: 8, step: 0.5}
  D_o: {textbook: 8 cm, plus: D_i, from: 3, to: 8, step: 0.5}
  k:   {property: metal.k}
  T_i: {textbook: 100 degC, from: 85, to: 160, step: 1}
  T_o: {textbook: 50 degC, from: 25, to: 65, step: 1}

steps:
  r_i:
    is: D_i / 2
    unit: cm
    why: The formula needs radii.
  r_o:
    is: D_o / 2
    unit: cm
    why: This is the outer radius.
  R:
    is: sphere(r_i, r_o, k)
    unit: K/W
    name: the shell
    why: The wall is a spherical shell.
  Q:
    is: (T_i - T_o) / R
    unit: W
    why: The heat flow is the temperature drop over the resistance.

parts:
  Q:
    ask: The rate of heat flow through the shell
    textbook: 5956.46 W

mistakes:
  - change:
      R: slab(r_o - r_i, k, 4 * pi * r_i^2)
    say: >-
      This treats the shell as a plane layer with the inner area. The area grows with the radius, so use
      the formula for a spherical shell.
  - change:
      R: cylinder(r_i, r_o, k)
    say: The logarithmic formula is for a cylinder. A spherical shell has its own.

figure:
  kind: sphere
  layers:
    - {name: "{metal}", fill: metal, labels: [D_i, D_o, k]}
  inside: [Inner surface, T_i]
  outside: [Outer surface, T_o]
  flow: out

network: {from: T_i, through: [R], to: T_o}
profile:
  from: r_i
  to: r_o
  is: T_i - Q * sphere(r_i, x, k)
  along: Radius
