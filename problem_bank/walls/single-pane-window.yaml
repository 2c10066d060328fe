format: 1
id: single-pane-window
title: A single-pane window

statement: |
  A window is {height=} high and {width=} wide. It has one pane of glass, {L=} thick, with a thermal
  conductivity of {k=}. The room air is at {T_in=} and the outdoor air at {T_out=}. The heat transfer
  coefficients, radiation included, are {h_i=} inside and {h_o=} outside. The heat flow is steady and
  one-dimensional.

givens:
  height: {textbook: 0.8 m, from: 0.8, to: 1.8, step: 0.1, symbol: H}
  width:  {textbook: 1.5 m, from: 0.8, to: 2.2, step: 0.1, symbol: w}
  T_in:   {textbook: 20 degC, from: 18, to: 25, step: 1}
  T_out:  {textbook: -10 degC, from: -20, to: 2, step: 1}
  h_i:    {textbook: 10 W/(m^2*K), from: 6, to: 12, step: 0.5}
  h_o:    {textbook: 40 W/(m^2*K), from: 20, to: 45, step: 1}
  L:      {textbook: 8 mm, from: 4, to: 10, step: 1}
  k:      {textbook: 0.78 W/(m*K), from: 0.75, to: 1, step: 0.01}

steps:
  A:
    is: height * width
    unit: m^2
    why: This is the area of the pane.
  R_i:
    is: film(h_i, A)
    unit: K/W
    name: the inside air film
    why: Heat first crosses the inside air film.
  R_glass:
    is: slab(L, k, A)
    unit: K/W
    name: the glass
    why: The glass itself resists very little.
  R_o:
    is: film(h_o, A)
    unit: K/W
    name: the outside air film
    why: Last comes the outside air film.
  R:
    is: series(R_i, R_glass, R_o)
    unit: K/W
    why: The three resistances are in series.
  Q:
    is: (T_in - T_out) / R
    unit: W
    why: The heat loss is the overall difference over the total resistance.
  T_i:
    is: T_in - Q * R_i
    or:
      - T_out + Q * (R_o + R_glass)
    unit: degC
    why: Most of the drop is in the inside film, which is why a single pane feels cold.

parts:
  Q:
    ask: The rate of heat loss through the window
    textbook: 266.161 W
  T_i:
    ask: The temperature of the inner surface of the glass
    textbook: -2.18009 degC

mistakes:
  - change:
      R: R_glass
    say: >-
      The air films on both sides resist heat flow too. The given temperatures are those of the air, not
      of the surfaces.
  - change:
      T_i: T_in - Q * R_glass
    say: Between the room air and the inner surface lies the inside film, not the glass.

figure:
  kind: wall
  layers:
    - {name: Glass, fill: glass, labels: [L, k]}
  faces: [T_i, ""]
  inside: [Room, T_in, h_i]
  outside: [Outdoors, T_out, h_o]
  flow: out
  notes: [height, width]

network: {from: T_in, through: [R_i, R_glass, R_o], to: T_out}
