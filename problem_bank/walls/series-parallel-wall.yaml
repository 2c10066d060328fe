format: 1
id: series-parallel-wall
title: Resistances in series and in parallel

statement: |
  Heat crosses a composite block in three stages. First comes layer A, {L_A=} thick, with {k_A=}. Next
  come B and C side by side, both {L_B=} thick: B has an area of {A_B=} and {k_B=}, and C has {A_C=} and
  {k_C=}. Last comes layer D, {L_D=} thick, with {k_D=}. Layers A and D each cover the whole area, `A_B
  + A_C`. The free face of A is at {T1=} and that of D at {T2=}; the sides are insulated. Assume steady,
  one-dimensional heat flow, with every plane parallel to the faces at a uniform temperature, and no
  contact resistance.

givens:
  k_A: {textbook: 150 W/(m*K), from: 110, to: 200, step: 5}
  k_B: {textbook: 30 W/(m*K), from: 15, to: 40, step: 1}
  k_C: {textbook: 65 W/(m*K), from: 50, to: 90, step: 1}
  k_D: {textbook: 50 W/(m*K), from: 35, to: 65, step: 1}
  L_A: {textbook: 3 cm, from: 2, to: 5, step: 0.5}
  L_B: {textbook: 8 cm, from: 5, to: 12, step: 0.5}
  L_D: {textbook: 5 cm, from: 3, to: 8, step: 0.5}
  A_B: {textbook: 0.003 m^2, from: 0.002, to: 0.006, step: 0.0005}
  A_C: {textbook: 0.007 m^2, from: 0.005, to: 0.012, step: 0.0005}
  T1:  {textbook: 400 degC, from: 280, to: 480, step: 5}
  T2:  {textbook: 60 degC, from: 30, to: 90, step: 5}

steps:
  A:
    is: A_B + A_C
    unit: m^2
    why: This is the whole area.
  R_A:
    is: slab(L_A, k_A, A)
    unit: K/W
    name: layer A
    why: Layer A covers all of it.
  R_B:
    is: slab(L_B, k_B, A_B)
    unit: K/W
    name: section B
    why: B has only its own area.
  R_C:
    is: slab(L_B, k_C, A_C)
    unit: K/W
    name: section C
    why: So has C.
  R_BC:
    is: parallel(R_B, R_C)
    unit: K/W
    name: the middle stage
    why: B and C are side by side, so they are in parallel.
  R_D:
    is: slab(L_D, k_D, A)
    unit: K/W
    name: layer D
    why: Layer D covers the whole area.
  R:
    is: series(R_A, R_BC, R_D)
    unit: K/W
    why: The three stages are in series.
  Q:
    is: (T1 - T2) / R
    unit: W
    why: The heat flow is the overall drop over the total resistance.

parts:
  R:
    ask: The total thermal resistance
    textbook: 0.266789 K/W
  Q:
    ask: The rate of heat flow through the block
    textbook: 1274.42 W

mistakes:
  - change:
      R_BC: 1 / R_B + 1 / R_C
    say: The sum of the reciprocals is a conductance. Invert it to get the parallel resistance.
  - change:
      R_B: slab(L_B, k_B, A)
      R_C: slab(L_B, k_C, A)
    say: B and C share the area. Give each only its own part of it.

figure:
  kind: wall
  layers:
    - {name: A, size: L_A, fill: metal, labels: [L_A, k_A]}
    - size: L_B
      split:
        - {name: B, size: A_B, fill: masonry, labels: [L_B, k_B, A_B]}
        - {name: C, size: A_C, fill: glass, labels: [L_B, k_C, A_C]}
    - {name: D, size: L_D, labels: [L_D, k_D]}
  faces: [T1, "", "", T2]
  flow: out

network: {from: T1, through: [R_A, [R_B, R_C], R_D], to: T2}
