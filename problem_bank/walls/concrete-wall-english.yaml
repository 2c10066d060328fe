format: 1
id: concrete-wall-english
title: A concrete wall in English units

statement: |
  A concrete wall is {L=} thick and has a thermal conductivity of {k=}. The room air is at {T_in=} and
  the outdoor air at {T_out=}. The heat transfer coefficients, radiation included, are {h_i=} inside and
  {h_o=} outside. The heat flow is steady and one-dimensional.

givens:
  L:     {textbook: 0.5 ft, from: 0.35, to: 1.25, step: 0.05}
  k:     {textbook: 0.5 Btu/(hour*ft*delta_degF), from: 0.4, to: 1, step: 0.05}
  T_in:  {textbook: 70 degF, from: 64, to: 76, step: 1}
  T_out: {textbook: 20 degF, from: -10, to: 42, step: 1}
  h_i:   {textbook: 2 Btu/(hour*ft^2*delta_degF), from: 1.2, to: 2.4, step: 0.1}
  h_o:   {textbook: 10 Btu/(hour*ft^2*delta_degF), from: 4, to: 12, step: 0.5}

steps:
  R_i:
    is: film(h_i)
    unit: hour*ft^2*delta_degF/Btu
    name: the inside air film
    why: >-
      The units are consistent, so nothing needs converting. This is the inside air film, for one square
      foot.
  R_wall:
    is: slab(L, k)
    unit: hour*ft^2*delta_degF/Btu
    name: the concrete
    why: The concrete resists by conduction.
  R_o:
    is: film(h_o)
    unit: hour*ft^2*delta_degF/Btu
    name: the outside air film
    why: This is the outside air film.
  R:
    is: series(R_i, R_wall, R_o)
    unit: hour*ft^2*delta_degF/Btu
    why: The three resistances are in series.
  q:
    is: (T_in - T_out) / R
    unit: Btu/(hour*ft^2)
    why: The flux is the overall difference over the total resistance.

parts:
  q:
    ask: The heat flux through the wall
    textbook: 31.25 Btu/(hour*ft^2)

mistakes:
  - change:
      R: R_wall
    say: >-
      The air films on both sides resist heat flow too. The given temperatures are those of the air, not
      of the surfaces.
  - change:
      q: (h_i + k / L + h_o) * (T_in - T_out)
    say: In series it is the resistances that add, not the conductances.

figure:
  kind: wall
  layers:
    - {name: Concrete, fill: masonry, labels: [L, k]}
  inside: [Room, T_in, h_i]
  outside: [Outdoors, T_out, h_o]
  flow: out

network: {from: T_in, through: [R_i, R_wall, R_o], to: T_out}
