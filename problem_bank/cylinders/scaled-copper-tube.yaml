format: 1
id: scaled-copper-tube
title: A copper tube with scale

statement: |
  Air at {T_air=} flows in a long copper tube with an inner diameter of {D_i=}, a wall {t=} thick and a
  thermal conductivity of {k=}. It is heated by pressurised water at {T_water=} outside the tube. The
  outer surface has gathered a layer of scale {t_scale=} thick, with {k_scale=}. The convection
  coefficients are {h_i=} on the air side and {h_o=} on the water side. The heat flow is steady and
  radial.

givens:
  T_air:   {textbook: 90 degC, from: 40, to: 95, step: 1}
  T_water: {textbook: 125 degC, from: 110, to: 150, step: 1}
  D_i:     {textbook: 4 cm, from: 2.5, to: 6, step: 0.1}
  t:       {textbook: 0.6 cm, from: 0.2, to: 0.6, step: 0.05}
  t_scale: {textbook: 0.3 cm, from: 0.1, to: 0.4, step: 0.05}
  k:       {textbook: 384 W/(m*K), from: 380, to: 400, step: 2}
  k_scale: {textbook: 1.75 W/(m*K), from: 1.2, to: 2.3, step: 0.05}
  h_i:     {textbook: 221 W/(m^2*K), from: 90, to: 260, step: 1}
  h_o:     {textbook: 3605 W/(m^2*K), from: 2500, to: 4500, step: 5}

steps:
  r_1:
    is: D_i / 2
    unit: cm
    why: This is the radius of the bore.
  r_2:
    is: r_1 + t
    unit: cm
    why: This is the outer radius of the copper.
  r_3:
    is: r_2 + t_scale
    unit: cm
    why: This is the outer radius of the scale.
  A_o:
    is: 2 * pi * r_3
    unit: m
    why: Work with one metre of tube. This is the scale's outer area per metre.
  R_i:
    is: film(h_i, 2 * pi * r_1)
    unit: m*K/W
    name: the air film
    why: The air film covers the bore.
  R_tube:
    is: cylinder(r_1, r_2, k)
    unit: m*K/W
    name: the copper
    why: The copper resists very little.
  R_scale:
    is: cylinder(r_2, r_3, k_scale)
    unit: m*K/W
    name: the scale
    why: The scale is thin, but conducts poorly.
  R_o:
    is: film(h_o, A_o)
    unit: m*K/W
    name: the water film
    why: The water film covers the scale.
  R:
    is: series(R_i, R_tube, R_scale, R_o)
    unit: m*K/W
    why: The four resistances are in series.
  U_o:
    is: overall(R, A_o)
    unit: W/(m^2*K)
    why: Refer the total resistance to the outer area.
  q_L:
    is: U_o * A_o * (T_water - T_air)
    unit: W/m
    why: Use the coefficient with the area that it belongs to.
  dT_scale:
    is: q_L * R_scale
    unit: delta_degC
    why: The drop across a layer is the heat flow times its resistance.

parts:
  U_o:
    ask: The overall heat transfer coefficient, based on the outer area of the scale
    textbook: 115.368 W/(m^2*K)
  q_L:
    ask: The rate of heat flow from the water to the air, per metre of tube
    textbook: 735.755 W/m
  dT_scale:
    ask: The temperature drop across the scale
    textbook: 7.30693 delta_degC

mistakes:
  - change:
      U_o: 1 / (1 / h_i + t / k + t_scale / k_scale + 1 / h_o)
    say: This is the formula for a plane wall. In a tube, each resistance has its own area.
  - change:
      h_i: h_o
      h_o: h_i
    say: The two coefficients are swapped. The air is inside the tube and the water outside.

figure:
  kind: pipe
  layers:
    - {name: Copper, size: t, fill: metal, labels: [D_i, t, k]}
    - {name: Scale, size: t_scale, fill: masonry, labels: [t_scale, k_scale]}
  inside: [Air, T_air, h_i]
  outside: [Water, T_water, h_o]
  flow: in

network: {from: T_air, through: [R_i, R_tube, R_scale, R_o], to: T_water}
