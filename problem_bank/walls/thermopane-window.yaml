format: 1
id: thermopane-window
title: What the air gap in a window is worth

statement: |
  A sealed window has two panes of glass, each {L_glass=} thick with {k_glass=}. Between them is a gap
  {L_gap=} wide, filled with still air of conductivity {k_air=}. The heat transfer coefficients are
  {h_i=} inside and {h_o=} outside, and the room air is warmer than the outdoor air by {dT=}. Ignore
  convection and radiation in the gap. The heat flow is steady and one-dimensional.

givens:
  L_glass: {textbook: 5 mm, from: 3, to: 8, step: 0.5}
  k_glass: {textbook: 0.78 W/(m*K), from: 0.75, to: 1, step: 0.01}
  L_gap:   {textbook: 10 mm, from: 6, to: 16, step: 1}
  k_air:   {textbook: 0.025 W/(m*K), from: 0.024, to: 0.026, step: 0.001}
  h_i:     {textbook: 10 W/(m^2*K), from: 6, to: 12, step: 0.5}
  h_o:     {textbook: 50 W/(m^2*K), from: 20, to: 60, step: 2}
  dT:      {textbook: 60 delta_degC, from: 20, to: 60, step: 1}

steps:
  R_i:
    is: film(h_i)
    unit: m^2*K/W
    name: the inside air film
    why: Work with one square metre. This is the inside air film.
  R_glass:
    is: slab(L_glass, k_glass)
    unit: m^2*K/W
    name: the glass
    why: This is one pane.
  R_gap:
    is: slab(L_gap, k_air)
    unit: m^2*K/W
    name: the air gap
    why: Still air only conducts, and does so poorly.
  R_o:
    is: film(h_o)
    unit: m^2*K/W
    name: the outside air film
    why: This is the outside air film.
  q_double:
    is: dT / series(R_i, 2 * R_glass, R_gap, R_o)
    unit: W/m^2
    why: The sealed window has both films, two panes and the gap in series.
  q_single:
    is: dT / series(R_i, R_glass, R_o)
    unit: W/m^2
    why: One pane leaves the films as nearly all the resistance.
  q_no_gap:
    is: dT / series(R_i, 2 * R_glass, R_o)
    unit: W/m^2
    why: Twice the glass changes little. It is the air that insulates.

parts:
  q_double:
    ask: The heat flux through this window
    textbook: 112.608 W/m^2
  q_single:
    ask: The heat flux through a single one of the panes, under the same conditions
    textbook: 474.645 W/m^2
  q_no_gap:
    ask: The heat flux through one pane of twice the thickness, under the same conditions
    textbook: 451.737 W/m^2

mistakes:
  - change:
      R_i: 0
      R_o: 0
    say: >-
      The air films on both sides resist heat flow too. The given temperatures are those of the air, not
      of the surfaces.
  - change:
      q_no_gap: q_single / 2
    say: Doubling the glass does not halve the flux. The air films, which resist far more, are unchanged.

figure:
  kind: wall
  layers:
    - {name: Glass, size: L_glass, fill: glass, labels: [L_glass, k_glass]}
    - {name: Still air, size: L_gap, fill: gap, labels: [L_gap, k_air]}
    - {name: Glass, size: L_glass, fill: glass, labels: [L_glass, k_glass]}
  inside: [Room, h_i]
  outside: [Outdoors, h_o]
  flow: out
  notes: [dT]
