format: 1
id: four-layer-wall
title: A wall of four layers

statement: |
  From the room outward, a wall is built of brick, {L1=} thick with {k1=}; mortar, {L2=} thick with
  {k2=}; limestone, {L3=} thick with {k3=}; and plaster, {L4=} thick with {k4=}. The room air is at
  {T_in=} and the outdoor air at {T_out=}. The heat transfer coefficients, radiation included, are
  {h_i=} inside and {h_o=} outside. The layers are in perfect contact. The heat flow is steady and
  one-dimensional.

givens:
  L1:    {textbook: 25 cm, from: 12, to: 35, step: 1}
  k1:    {textbook: 0.66 W/(m*K), from: 0.6, to: 0.8, step: 0.02}
  L2:    {textbook: 2.5 cm, from: 1, to: 3, step: 0.5}
  k2:    {textbook: 0.7 W/(m*K), from: 0.65, to: 0.85, step: 0.05}
  L3:    {textbook: 10 cm, from: 8, to: 16, step: 1}
  k3:    {textbook: 0.66 W/(m*K), from: 0.66, to: 1.3, step: 0.02}
  L4:    {textbook: 1.25 cm, from: 1, to: 2, step: 0.25}
  k4:    {textbook: 0.7 W/(m*K), from: 0.5, to: 0.75, step: 0.05}
  h_i:   {textbook: 5.8 W/(m^2*K), from: 5, to: 10, step: 0.2}
  h_o:   {textbook: 11.6 W/(m^2*K), from: 10, to: 25, step: 0.2}
  T_in:  {textbook: 26 degC, from: 19, to: 26, step: 1}
  T_out: {textbook: -7 degC, from: -15, to: 4, step: 1}

steps:
  R_i:
    is: film(h_i)
    unit: m^2*K/W
    name: the inside air film
    why: Work with one square metre. This is the inside air film.
  R_1:
    is: slab(L1, k1)
    unit: m^2*K/W
    name: the brick
    why: The brick resists by conduction.
  R_2:
    is: slab(L2, k2)
    unit: m^2*K/W
    name: the mortar
    why: So does the mortar.
  R_3:
    is: slab(L3, k3)
    unit: m^2*K/W
    name: the limestone
    why: So does the limestone.
  R_4:
    is: slab(L4, k4)
    unit: m^2*K/W
    name: the plaster
    why: So does the plaster.
  R_o:
    is: film(h_o)
    unit: m^2*K/W
    name: the outside air film
    why: This is the outside air film.
  R:
    is: series(R_i, R_1, R_2, R_3, R_4, R_o)
    or:
      - 1 / U
    unit: m^2*K/W
    why: All six resistances are in series.
  U:
    is: overall(R)
    unit: W/(m^2*K)
    why: The overall coefficient is the reciprocal of the resistance of unit area.
  q:
    is: U * (T_in - T_out)
    or:
      - (T_in - T_out) / R
    unit: W/m^2
    why: It gives the flux from the two air temperatures.
  T_23:
    is: T_in - q * (R_i + R_1 + R_2)
    or:
      - T_out + q * (R_o + R_4 + R_3)
    unit: degC
    why: From the room, the heat has crossed the inside film, the brick and the mortar.

parts:
  U:
    ask: The overall heat transfer coefficient
    textbook: 1.18695 W/(m^2*K)
  R:
    ask: The total thermal resistance of unit area, from air to air
    textbook: 0.842495 m^2*K/W
  q:
    ask: The heat flux through the wall
    textbook: 39.1694 W/m^2
  T_23:
    ask: The temperature where the mortar meets the limestone
    textbook: 3.01087 degC

mistakes:
  - change:
      R_i: 0
      R_o: 0
    say: >-
      The air films on both sides resist heat flow too. The given temperatures are those of the air, not
      of the surfaces.
  - change:
      T_23: T_in - q * (R_1 + R_2)
    say: Starting from the room air, the drop across the inside film comes first.
  - change:
      U: h_i + k1 / L1 + k2 / L2 + k3 / L3 + k4 / L4 + h_o
    say: In series it is the resistances that add, not the conductances. Add them, then invert.

figure:
  kind: wall
  layers:
    - {name: Brick, size: L1, fill: masonry, labels: [L1, k1]}
    - {name: Mortar, size: L2, labels: [L2, k2]}
    - {name: Limestone, size: L3, fill: masonry, labels: [L3, k3]}
    - {name: Plaster, size: L4, labels: [L4, k4]}
  faces: ["", "", T_23, "", ""]
  inside: [Room, T_in, h_i]
  outside: [Outdoors, T_out, h_o]
  flow: out

network: {from: T_in, through: [R_i, R_1, R_2, R_3, R_4, R_o], to: T_out}
