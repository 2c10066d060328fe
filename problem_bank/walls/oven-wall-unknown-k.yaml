format: 1
id: oven-wall-unknown-k
title: An oven wall with one unknown layer

statement: |
  The wall of an oven has three layers. From the inside out, layer A is {L_A=} thick with {k_A=}, layer
  B is {L_B=} thick, and layer C is {L_C=} thick with {k_C=}. The oven air is at {T_air=}, and the heat
  transfer coefficient at the inner surface, radiation included, is {h=}. The inner surface is measured
  at {T_i=} and the outer surface at {T_o=}. The layers are in perfect contact. The heat flow is steady
  and one-dimensional.

givens:
  k_A:   {textbook: 20 W/(m*K), from: 15, to: 25, step: 1}
  k_C:   {textbook: 50 W/(m*K), from: 40, to: 60, step: 1}
  L_A:   {textbook: 0.3 m, from: 0.2, to: 0.35, step: 0.01}
  L_B:   {textbook: 0.15 m, from: 0.1, to: 0.2, step: 0.01}
  L_C:   {textbook: 0.15 m, from: 0.1, to: 0.2, step: 0.01}
  T_i:   {textbook: 600 degC, from: 480, to: 680, step: 10}
  T_air: {textbook: 800 degC, plus: T_i, from: 100, to: 240, step: 10}
  T_o:   {textbook: 20 degC, from: 20, to: 60, step: 1}
  h:     {textbook: 25 W/(m^2*K), from: 15, to: 35, step: 1}

steps:
  R_air:
    is: film(h)
    unit: m^2*K/W
    name: the inside film
    why: >-
      Work with one square metre. The inside film is the one resistance known together with its
      temperature drop.
  q:
    is: (T_air - T_i) / R_air
    unit: W/m^2
    why: The flux through the film goes on through every layer.
  R_A:
    is: slab(L_A, k_A)
    unit: m^2*K/W
    name: layer A
    why: Layer A resists by conduction.
  R_C:
    is: slab(L_C, k_C)
    unit: m^2*K/W
    name: layer C
    why: So does layer C.
  R_B:
    is: (T_i - T_o) / q - (R_A + R_C)
    unit: m^2*K/W
    why: The three layers together take the drop between the surfaces. What A and C leave belongs to B.
  k_B:
    is: L_B / R_B
    unit: W/(m*K)
    why: The conductivity follows from the resistance and the thickness.

parts:
  q:
    ask: The heat flux through the wall
    textbook: 5000 W/m^2
  k_B:
    ask: The thermal conductivity of layer B
    textbook: 1.53061 W/(m*K)

mistakes:
  - change:
      q: h * (T_air - T_o)
    say: >-
      The convection coefficient acts only between the oven air and the inner surface. Use those two
      temperatures.
  - change:
      R_B: (T_air - T_o) / q - (R_A + R_C)
    say: >-
      Starting from the oven air brings in the film's resistance too. Subtract it, or start from the inner
      surface.
  - change:
      R_B: (T_i - T_o) / q
    say: This gives layer B the whole drop between the surfaces. Layers A and C take part of it.

figure:
  kind: wall
  layers:
    - {name: A, size: L_A, fill: masonry, labels: [L_A, k_A]}
    - {name: B, size: L_B, fill: insulation, labels: [L_B, k_B]}
    - {name: C, size: L_C, fill: metal, labels: [L_C, k_C]}
  faces: [T_i, "", "", T_o]
  inside: [Oven air, T_air, h]
  flow: out

network: {from: T_air, through: [R_air, R_A, R_B, R_C], to: T_o}
