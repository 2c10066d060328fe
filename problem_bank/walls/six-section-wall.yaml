format: 1
id: six-section-wall
title: A composite wall of six materials
source: >-
  The original figure is lost. The layout and the four thicknesses are this bank's stand-ins, and add up
  to the stated 0.22 m.

statement: |
  A composite wall is {height=} high and {length=} long. From left to right, heat crosses four stages.
  The first is layer A, {L_A=} thick. The second is {L_B=} thick and has three strips side by side, of
  materials C, B and C, each covering a third of the area. The third is {L_D=} thick and has materials D
  and E side by side, each covering half. The last is layer F, {L_F=} thick.

  The conductivities are {k_A=}, {k_B=}, {k_C=}, {k_D=}, {k_E=} and {k_F=}. The left face is held at
  {T1=}. The right face meets air at {T_air=}, with {h=}. Assume steady, one-dimensional heat flow, with
  every plane parallel to the faces at a uniform temperature, and no contact resistance.

givens:
  height: {textbook: 5 m, from: 3, to: 6, step: 0.5, symbol: H}
  length: {textbook: 8 m, from: 5, to: 10, step: 0.5, symbol: l}
  L_A:    {textbook: 1 cm, from: 1, to: 3, step: 0.5}
  L_B:    {textbook: 5 cm, from: 4, to: 8, step: 0.5}
  L_D:    {textbook: 10 cm, from: 6, to: 14, step: 1}
  L_F:    {textbook: 6 cm, from: 4, to: 9, step: 0.5}
  k_A:    {textbook: 2 W/(m*K), from: 1.5, to: 3, step: 0.1}
  k_B:    {textbook: 8 W/(m*K), from: 5, to: 10, step: 1}
  k_C:    {textbook: 20 W/(m*K), from: 16, to: 26, step: 1}
  k_D:    {textbook: 15 W/(m*K), from: 10, to: 18, step: 1}
  k_E:    {textbook: 35 W/(m*K), from: 28, to: 45, step: 1}
  k_F:    {textbook: 2 W/(m*K), from: 1.5, to: 3, step: 0.1}
  T1:     {textbook: 300 degC, from: 220, to: 380, step: 5}
  T_air:  {textbook: 50 degC, from: 20, to: 60, step: 1}
  h:      {textbook: 20 W/(m^2*K), from: 12, to: 35, step: 1}

steps:
  A:
    is: height * length
    unit: m^2
    why: This is the area of the whole face.
  R_A:
    is: slab(L_A, k_A, A)
    unit: K/W
    name: layer A
    why: Layer A covers all of it.
  R_B:
    is: slab(L_B, k_B, A / 3)
    unit: K/W
    name: strip B
    why: Strip B covers a third.
  R_C:
    is: slab(L_B, k_C, A / 3)
    unit: K/W
    name: a strip of C
    why: So does each strip of C.
  R_BC:
    is: parallel(R_C, R_B, R_C)
    unit: K/W
    name: the stage of B and C
    why: The three strips are in parallel.
  R_D:
    is: slab(L_D, k_D, A / 2)
    unit: K/W
    name: material D
    why: D covers half the area.
  R_E:
    is: slab(L_D, k_E, A / 2)
    unit: K/W
    name: material E
    why: E covers the other half.
  R_DE:
    is: parallel(R_D, R_E)
    unit: K/W
    name: the stage of D and E
    why: These two are in parallel.
  R_F:
    is: slab(L_F, k_F, A)
    unit: K/W
    name: layer F
    why: Layer F covers the whole area.
  R_air:
    is: film(h, A)
    unit: K/W
    name: the air film
    why: The air film comes last.
  R:
    is: series(R_A, R_BC, R_DE, R_F, R_air)
    unit: K/W
    why: The four stages and the film are in series.
  Q:
    is: (T1 - T_air) / R
    unit: W
    why: The heat flow is the overall drop over the total resistance.
  T_BDE:
    is: T1 - Q * (R_A + R_BC)
    or:
      - T_air + Q * (R_air + R_F + R_DE)
    unit: degC
    why: B, D and E meet on the plane after the second stage.
  dT_F:
    is: Q * R_F
    unit: delta_degC
    why: All the heat crosses layer F.

parts:
  Q:
    ask: The rate of heat flow through the wall
    textbook: 108548 W
  T_BDE:
    ask: The temperature where B, D and E meet
    textbook: 277.951 degC
  dT_F:
    ask: The temperature drop across layer F
    textbook: 81.4111 delta_degC

mistakes:
  - change:
      R_B: slab(L_B, k_B, A)
      R_C: slab(L_B, k_C, A)
      R_D: slab(L_D, k_D, A)
      R_E: slab(L_D, k_E, A)
    say: Sections that lie side by side share the area. Give each only its own part of it.
  - change:
      T_BDE: T1 - Q * R_A
    say: This is the temperature just after layer A. B meets D and E one stage further on.

figure:
  kind: wall
  layers:
    - {name: A, size: L_A, labels: [L_A, k_A]}
    - size: L_B
      split:
        - {name: C, fill: glass, labels: [L_B, k_C]}
        - {name: B, fill: masonry, labels: [L_B, k_B]}
        - {name: C, fill: glass, labels: [L_B, k_C]}
    - size: L_D
      split:
        - {name: D, fill: insulation, labels: [L_D, k_D]}
        - {name: E, fill: metal, labels: [L_D, k_E]}
    - {name: F, size: L_F, labels: [L_F, k_F]}
  faces: [T1, "", T_BDE, "", ""]
  outside: [Air, T_air, h]
  flow: out
  notes: [height, length]

network: {from: T1, through: [R_A, [R_C, R_B, R_C], [R_D, R_E], R_F, R_air], to: T_air}
