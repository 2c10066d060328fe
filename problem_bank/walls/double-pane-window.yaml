format: 1
id: double-pane-window
title: A double-pane window

statement: |
  A window is {height=} high and {width=} wide. It has two panes of glass, each {L_glass=} thick with
  {k_glass=}, and between them a gap {L_gap=} wide of still air with {k_air=}. The room air is at
  {T_in=} and the outdoor air at {T_out=}. The heat transfer coefficients, radiation included, are
  {h_i=} inside and {h_o=} outside. Ignore convection and radiation in the gap. The heat flow is steady
  and one-dimensional.

givens:
  height:  {textbook: 0.8 m, from: 0.8, to: 1.8, step: 0.1, symbol: H}
  width:   {textbook: 1.5 m, from: 0.8, to: 2.2, step: 0.1, symbol: w}
  T_in:    {textbook: 20 degC, from: 18, to: 25, step: 1}
  T_out:   {textbook: -10 degC, from: -20, to: 2, step: 1}
  h_i:     {textbook: 10 W/(m^2*K), from: 6, to: 12, step: 0.5}
  h_o:     {textbook: 40 W/(m^2*K), from: 20, to: 45, step: 1}
  L_glass: {textbook: 4 mm, from: 3, to: 6, step: 1}
  k_glass: {textbook: 0.78 W/(m*K), from: 0.75, to: 1, step: 0.01}
  L_gap:   {textbook: 10 mm, from: 6, to: 16, step: 1}
  k_air:   {textbook: 0.026 W/(m*K), from: 0.024, to: 0.026, step: 0.001}

steps:
  A:
    is: height * width
    unit: m^2
    why: This is the area of the window.
  R_i:
    is: film(h_i, A)
    unit: K/W
    name: the inside air film
    why: Heat first crosses the inside air film.
  R_glass:
    is: slab(L_glass, k_glass, A)
    unit: K/W
    name: the glass
    why: This is one pane.
  R_gap:
    is: slab(L_gap, k_air, A)
    unit: K/W
    name: the air gap
    why: Still air only conducts, and does so poorly.
  R_o:
    is: film(h_o, A)
    unit: K/W
    name: the outside air film
    why: Last comes the outside air film.
  R:
    is: series(R_i, R_glass, R_gap, R_glass, R_o)
    unit: K/W
    why: The five resistances are in series.
  Q:
    is: (T_in - T_out) / R
    unit: W
    why: The heat loss is the overall difference over the total resistance.
  T_i:
    is: T_in - Q * R_i
    or:
      - T_out + Q * (R_o + 2 * R_glass + R_gap)
    unit: degC
    why: The inner surface is cooler than the room by the drop across the inside film.

parts:
  Q:
    ask: The rate of heat loss through the window
    textbook: 69.2478 W
  T_i:
    ask: The temperature of the glass surface that faces the room
    textbook: 14.2293 degC

mistakes:
  - change:
      R: 2 * R_glass + R_gap
    say: >-
      The air films on both sides resist heat flow too. The given temperatures are those of the air, not
      of the surfaces.
  - change:
      T_i: T_in - Q * R_glass
    say: Between the room air and the inner surface lies the inside film, not the glass.

figure:
  kind: wall
  layers:
    - {name: Glass, size: L_glass, fill: glass, labels: [L_glass, k_glass]}
    - {name: Still air, size: L_gap, fill: gap, labels: [L_gap, k_air]}
    - {name: Glass, size: L_glass, fill: glass, labels: [L_glass, k_glass]}
  faces: [T_i, "", "", ""]
  inside: [Room, T_in, h_i]
  outside: [Outdoors, T_out, h_o]
  flow: out
  notes: [height, width]

network: {from: T_in, through: [R_i, R_glass, R_gap, R_glass, R_o], to: T_out}
