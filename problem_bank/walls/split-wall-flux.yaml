format: 1
id: split-wall-flux
title: A wall with a split middle layer
source: The original figure is lost. The layout and the values are this bank's stand-ins.

statement: |
  Heat crosses a composite wall in three stages. First comes layer A, {L_A=} thick, with {k_A=}. Next
  come materials B and D side by side, each covering half the area and {L_B=} thick, with {k_B=} and
  {k_D=}. Last comes layer C, {L_C=} thick, with {k_C=}. The free face of A is at {T1=} and that of C at
  {T2=}. Assume steady, one-dimensional heat flow, with every plane parallel to the faces at a uniform
  temperature, and no contact resistance.

givens:
  k_A: {textbook: 150 W/(m*K), from: 110, to: 200, step: 5}
  k_B: {textbook: 30 W/(m*K), from: 15, to: 40, step: 1}
  k_C: {textbook: 50 W/(m*K), from: 35, to: 65, step: 1}
  k_D: {textbook: 70 W/(m*K), from: 55, to: 95, step: 1}
  L_A: {textbook: 2.5 cm, from: 1.5, to: 5, step: 0.5}
  L_B: {textbook: 7.5 cm, from: 4, to: 12, step: 0.5}
  L_C: {textbook: 5 cm, from: 3, to: 9, step: 0.5}
  T1:  {textbook: 370 degC, from: 220, to: 450, step: 5}
  T2:  {textbook: 66 degC, from: 40, to: 100, step: 1}

steps:
  R_A:
    is: slab(L_A, k_A)
    unit: m^2*K/W
    name: layer A
    why: Work with one square metre of the whole face.
  R_B:
    is: 2 * slab(L_B, k_B)
    unit: m^2*K/W
    name: material B
    why: B covers half of that area, which doubles its resistance.
  R_D:
    is: 2 * slab(L_B, k_D)
    unit: m^2*K/W
    name: material D
    why: D covers the other half.
  R_BD:
    is: parallel(R_B, R_D)
    unit: m^2*K/W
    name: the middle layer
    why: B and D are side by side, so they are in parallel.
  R_C:
    is: slab(L_C, k_C)
    unit: m^2*K/W
    name: layer C
    why: Layer C covers the whole area.
  R:
    is: series(R_A, R_BD, R_C)
    unit: m^2*K/W
    why: The three stages are in series.
  q:
    is: (T1 - T2) / R
    unit: W/m^2
    why: The flux is the overall drop over the total resistance.

parts:
  q:
    ask: The heat flux, averaged over the whole face
    textbook: 114000 W/m^2

mistakes:
  - change:
      R_B: slab(L_B, k_B)
      R_D: slab(L_B, k_D)
    say: B and D each cover only half the area, which doubles the resistance of each.
  - change:
      R_BD: 1 / R_B + 1 / R_D
    say: The sum of the reciprocals is a conductance. Invert it to get the parallel resistance.

figure:
  kind: wall
  layers:
    - {name: A, size: L_A, fill: metal, labels: [L_A, k_A]}
    - size: L_B
      split:
        - {name: B, fill: masonry, labels: [L_B, k_B]}
        - {name: D, fill: glass, labels: [L_B, k_D]}
    - {name: C, size: L_C, labels: [L_C, k_C]}
  faces: [T1, "", "", T2]
  flow: out

network: {from: T1, through: [R_A, [R_B, R_D], R_C], to: T2}
