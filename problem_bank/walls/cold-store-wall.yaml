format: 1
id: cold-store-wall
title: The wall of a cold store

statement: |
  From the outside inward, the wall of a cold store is built of brick, {L1=} thick with {k1=}; cork,
  {L2=} thick with {k2=}; and cement, {L3=} thick with {k3=}. The outer surface of the brick is at
  {T_o=} and the inner surface of the cement at {T_i=}. The layers are in perfect contact. The heat flow
  is steady and one-dimensional.

givens:
  L1:        {textbook: 25 cm, from: 15, to: 35, step: 1}
  k1:        {textbook: 0.7 W/(m*K), from: 0.6, to: 0.8, step: 0.02}
  L2:        {textbook: 10 cm, from: 6, to: 16, step: 0.5}
  k2:        {textbook: 0.043 W/(m*K), from: 0.038, to: 0.048, step: 0.001}
  L3:        {textbook: 6 cm, from: 3, to: 8, step: 0.5}
  k3:        {textbook: 0.72 W/(m*K), from: 0.65, to: 0.9, step: 0.01}
  T_o:       {textbook: 30 degC, from: 22, to: 40, step: 1}
  T_i:       {textbook: -15 degC, from: -28, to: -8, step: 1}
  reduction: {textbook: 30 percent, from: 20, to: 50, step: 5, symbol: f}

steps:
  R_1:
    is: slab(L1, k1)
    unit: m^2*K/W
    name: the brick
    why: Work with one square metre. This is the brick.
  R_2:
    is: slab(L2, k2)
    unit: m^2*K/W
    name: the cork
    why: The cork is thin, but conducts very poorly.
  R_3:
    is: slab(L3, k3)
    unit: m^2*K/W
    name: the cement
    why: This is the cement.
  R:
    is: series(R_1, R_2, R_3)
    or:
      - (T_o - T_i) / q
    unit: m^2*K/W
    why: The layers are in series. The surface temperatures are known, so no air film comes in.
  q:
    is: (T_o - T_i) / R
    unit: W/m^2
    why: The flux is the overall drop over the total resistance.
  T_12:
    is: T_o - q * R_1
    or:
      - T_i + q * (R_2 + R_3)
    unit: degC
    why: Subtract the drop across the brick from the outer surface temperature.
  T_23:
    is: T_i + q * R_3
    or:
      - T_12 - q * R_2
      - T_o - q * (R_1 + R_2)
    unit: degC
    why: Add the drop across the cement to the inner surface temperature.
  share_1:
    is: R_1 / R
    or:
      - (T_o - T_12) / (T_o - T_i)
    unit: percent
    symbol: s_1
    why: A layer's share is its resistance over the total.
  share_2:
    is: R_2 / R
    or:
      - (T_12 - T_23) / (T_o - T_i)
      - share_1 * R_2 / R_1
    unit: percent
    symbol: s_2
    why: The cork provides most of it.
  share_3:
    is: R_3 / R
    or:
      - 1 - share_1 - share_2
      - (T_23 - T_i) / (T_o - T_i)
      - share_1 * R_3 / R_1
    unit: percent
    symbol: s_3
    why: The cement provides the rest.
  R_new:
    is: R / (1 - reduction)
    unit: m^2*K/W
    why: With the same temperatures, the flux falls as the total resistance rises.
  L_extra:
    is: k2 * (R_new - R)
    unit: cm
    why: The extra cork must supply the added resistance.

parts:
  q:
    ask: The heat flux into the store
    textbook: 16.2686 W/m^2
  T_12:
    ask: The temperature where the brick meets the cork
    textbook: 24.1898 degC
  T_23:
    ask: The temperature where the cork meets the cement
    textbook: -13.6443 degC
  share_1:
    ask: The brick's share of the total resistance
    textbook: 12.9116 percent
  share_2:
    ask: The cork's share of the total resistance
    textbook: 84.0757 percent
  share_3:
    ask: The cement's share of the total resistance
    textbook: 3.01271 percent
  L_extra:
    ask: >-
      The extra thickness of cork that would cut the heat gain by {reduction=}, with the same surface
      temperatures
    textbook: 5.09745 cm

mistakes:
  - change:
      L_extra: L_extra + L2
    say: This is the new total thickness of cork. The question asks only for what is added.
  - change:
      R_new: R * (1 + reduction)
    say: >-
      Raising the resistance by a percentage does not cut the flux by the same percentage. Divide the
      resistance by the fraction of the flux that remains.
  - change:
      share_1: L1 / (L1 + L2 + L3)
      share_2: L2 / (L1 + L2 + L3)
      share_3: L3 / (L1 + L2 + L3)
    say: This is the share of the thickness. A layer's resistance depends on its conductivity too.

figure:
  kind: wall
  layers:
    - {name: Cement, size: L3, labels: [L3, k3]}
    - {name: Cork, size: L2, fill: insulation, labels: [L2, k2]}
    - {name: Brick, size: L1, fill: masonry, labels: [L1, k1]}
  faces: [T_i, T_23, T_12, T_o]
  inside: [Cold store]
  outside: [Outside]
  flow: in

network: {from: T_i, through: [R_3, R_2, R_1], to: T_o}
