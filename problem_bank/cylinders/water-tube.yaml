format: 1
id: water-tube
title: Overall coefficients of a water tube

statement: |
  Water at {T_water=} flows in a long stainless steel tube with an inner diameter of {D_i=}, a wall {t=}
  thick and a thermal conductivity of {k=}. The tube loses heat by free convection to air at {T_air=}.
  The convection coefficients are {h_i=} inside and {h_o=} outside. Ignore radiation. The heat flow is
  steady and radial.

givens:
  T_water: {textbook: 50 degC, from: 40, to: 90, step: 1}
  T_air:   {textbook: 20 degC, from: 12, to: 26, step: 1}
  D_i:     {textbook: 2.5 cm, from: 1.5, to: 4, step: 0.1}
  t:       {textbook: 0.8 mm, from: 0.8, to: 2.4, step: 0.1}
  k:       {textbook: 16 W/(m*K), from: 14, to: 17, step: 0.5}
  h_i:     {textbook: 3500 W/(m^2*K), from: 300, to: 1000, step: 20}
  h_o:     {textbook: 7.6 W/(m^2*K), from: 7, to: 14, step: 0.1}

steps:
  r_i:
    is: D_i / 2
    unit: cm
    why: This is the radius of the bore.
  r_o:
    is: r_i + t
    unit: cm
    why: The wall adds its thickness to the radius.
  A_i:
    is: 2 * pi * r_i
    unit: m
    why: Work with one metre of tube. This is its inner area per metre.
  A_o:
    is: 2 * pi * r_o
    unit: m
    why: This is its outer area per metre.
  R_i:
    is: film(h_i, A_i)
    unit: m*K/W
    name: the water film
    why: The water film resists very little.
  R_wall:
    is: cylinder(r_i, r_o, k)
    unit: m*K/W
    name: the tube wall
    why: Nor does the thin wall resist much.
  R_o:
    is: film(h_o, A_o)
    unit: m*K/W
    name: the air film
    why: The air film is nearly all the resistance.
  R:
    is: series(R_i, R_wall, R_o)
    unit: m*K/W
    why: The three resistances are in series.
  U_o:
    is: overall(R, A_o)
    unit: W/(m^2*K)
    why: An overall coefficient belongs to an area. This is on the outer one.
  U_i:
    is: overall(R, A_i)
    or:
      - U_o * A_o / A_i
    unit: W/(m^2*K)
    why: On the smaller inner area it is larger.
  q_L:
    is: (T_water - T_air) / R
    or:
      - U_o * A_o * (T_water - T_air)
      - U_i * A_i * (T_water - T_air)
    unit: W/m
    why: Either coefficient, times its own area, gives the same loss.

parts:
  U_o:
    ask: The overall heat transfer coefficient, based on the outer area
    textbook: 7.57952 W/(m^2*K)
  U_i:
    ask: The overall heat transfer coefficient, based on the inner area
    textbook: 8.06461 W/(m^2*K)
  q_L:
    ask: The rate of heat loss per metre of tube
    textbook: 19.0018 W/m

mistakes:
  - change:
      U_o: overall(R, A_i)
      U_i: overall(R, A_o)
    say: The two areas are swapped. The coefficient on the larger, outer area is the smaller one.
  - change:
      r_o: r_i + t / 2
    say: The wall adds its thickness to the radius, and so twice its thickness to the diameter.

figure:
  kind: pipe
  layers:
    - {name: Stainless steel, fill: metal, labels: [D_i, t, k]}
  inside: [Water, T_water, h_i]
  outside: [Air, T_air, h_o]
  flow: out

network: {from: T_water, through: [R_i, R_wall, R_o], to: T_air}
