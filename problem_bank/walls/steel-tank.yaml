format: 1
id: steel-tank
title: The wall of a hot water tank

statement: |
  A tank holds water at {T_water=} and stands in air at {T_air=}. Its flat wall of mild steel is {L=}
  thick, with a thermal conductivity of {k=}. The heat transfer coefficients are {h_i=} on the water
  side and {h_o=}, radiation included, on the air side. The heat flow is steady and one-dimensional.

givens:
  L:       {textbook: 12 mm, from: 8, to: 20, step: 1}
  k:       {textbook: 50 W/(m*K), from: 44, to: 56, step: 1}
  T_water: {textbook: 95 degC, from: 65, to: 98, step: 1}
  T_air:   {textbook: 15 degC, from: 5, to: 25, step: 1}
  h_i:     {textbook: 2850 W/(m^2*K), from: 600, to: 2900, step: 50}
  h_o:     {textbook: 10 W/(m^2*K), from: 9, to: 32, step: 0.5}

steps:
  R_i:
    is: film(h_i)
    unit: m^2*K/W
    name: the water film
    why: Work with one square metre. The water film resists very little.
  R_wall:
    is: slab(L, k)
    unit: m^2*K/W
    name: the steel
    why: Nor does the steel resist much.
  R_o:
    is: film(h_o)
    unit: m^2*K/W
    name: the air film
    why: The air film is nearly all the resistance.
  U:
    is: overall(series(R_i, R_wall, R_o))
    unit: W/(m^2*K)
    why: The overall coefficient is the reciprocal of the three resistances in series.
  q:
    is: U * (T_water - T_air)
    unit: W/m^2
    why: It gives the flux from the two fluid temperatures.
  T_o:
    is: T_water - q * (R_i + R_wall)
    or:
      - T_air + q * R_o
    unit: degC
    why: Work from the water side, where the drop is small and rounding does no harm.

parts:
  U:
    ask: The overall heat transfer coefficient
    textbook: 9.94126 W/(m^2*K)
  q:
    ask: The heat flux through the wall
    textbook: 795.301 W/m^2
  T_o:
    ask: The temperature of the outer surface, to 0.1 °C
    textbook: 94.5301 degC

mistakes:
  - change:
      U: h_i + k / L + h_o
    say: In series it is the resistances that add, not the conductances. Add them, then invert.
  - change:
      T_o: T_water - q * R_o
    say: >-
      The drop across the air film lies between the outer surface and the air. Add it to the air
      temperature.

figure:
  kind: wall
  layers:
    - {name: Mild steel, fill: metal, labels: [L, k]}
  faces: ["", T_o]
  inside: [Water, T_water, h_i]
  outside: [Air, T_air, h_o]
  flow: out

network: {from: T_water, through: [R_i, R_wall, R_o], to: T_air}
