format: 1
id: furnace-contact-resistance
title: A furnace wall with a contact resistance

statement: |
  A furnace wall has an inner layer A of silica brick, {L_A=} thick with {k_A=}, and an outer layer B of
  magnesite brick, {L_B=} thick with {k_B=}. The joint between them has a contact resistance of {R_c=}.
  The inner face of the wall is at {T1=} and the outer face at {T2=}. The heat flow is steady and
  one-dimensional.

givens:
  L_A: {textbook: 120 mm, from: 90, to: 200, step: 10}
  k_A: {textbook: 1.7 W/(m*K), from: 1.3, to: 1.9, step: 0.05}
  L_B: {textbook: 240 mm, from: 150, to: 300, step: 10}
  k_B: {textbook: 5.8 W/(m*K), from: 4, to: 6, step: 0.1}
  R_c: {textbook: 0.0035 m^2*K/W, from: 0.003, to: 0.009, step: 0.0005}
  T1:  {textbook: 725 degC, from: 600, to: 950, step: 5}
  T2:  {textbook: 110 degC, from: 80, to: 160, step: 5}

steps:
  R_A:
    is: slab(L_A, k_A)
    unit: m^2*K/W
    name: layer A
    why: Work with one square metre. This is the silica brick.
  R_B:
    is: slab(L_B, k_B)
    unit: m^2*K/W
    name: layer B
    why: This is the magnesite brick.
  R:
    is: series(R_A, R_c, R_B)
    unit: m^2*K/W
    why: The joint is in series with the two layers. Its resistance is already for unit area.
  q:
    is: (T1 - T2) / R
    unit: W/m^2
    why: The flux is the overall drop over the total resistance.
  dT_contact:
    is: q * R_c
    unit: delta_degC
    why: The same flux crosses the joint.

parts:
  q:
    ask: The heat flux through the wall
    textbook: 5326.17 W/m^2
  dT_contact:
    ask: The temperature drop across the joint
    textbook: 18.6416 delta_degC

mistakes:
  - change:
      R: R_A + R_B
    say: The joint resists heat flow too. Add the contact resistance in series with the layers.
  - change:
      R: R_A + 1 / R_c + R_B
    say: >-
      The value given for the joint is already a resistance, so it is not inverted as a film coefficient
      is.

figure:
  kind: wall
  layers:
    - {name: Silica brick, size: L_A, fill: masonry, labels: [L_A, k_A]}
    - {name: Joint, size: R_c, fill: gap, labels: [R_c]}
    - {name: Magnesite brick, size: L_B, labels: [L_B, k_B]}
  faces: [T1, "", "", T2]
  inside: [Furnace]
  flow: out

network: {from: T1, through: [R_A, R_c, R_B], to: T2}
