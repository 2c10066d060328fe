format: 1
id: insulated-steam-pipe
title: An insulated steam pipe

statement: |
  Steam at {T_steam=} flows in a long cast iron pipe with an inner diameter of {D_i=}, an outer diameter
  of {D_o=} and a thermal conductivity of {k_pipe=}. The pipe is covered with {lagging}, {t_ins=} thick,
  with {k_ins=}. The surrounding air is at {T_air=}. The heat transfer coefficients are {h_i=} inside
  and {h_o=}, radiation included, outside. Ignore contact resistance. The heat flow is steady and
  radial.

materials:
  lagging: {table: insulation, textbook: glass wool}

givens:
  T_steam: {textbook: 320 degC, from: 180, to: 360, step: 5}
  T_air:   {textbook: 5 degC, from: 0, to: 25, step: 1}
  D_i:     {textbook: 5 cm, from: 4, to: 12, step: 0.5}
  D_o:     {textbook: 5.5 cm, plus: D_i, from: 0.5, to: 1.4, step: 0.1}
  t_ins:   {textbook: 3 cm, from: 2, to: 6, step: 0.5}
  k_pipe:  {textbook: 80 W/(m*K), from: 50, to: 80, step: 2}
  k_ins:   {property: lagging.k}
  h_i:     {textbook: 60 W/(m^2*K), from: 50, to: 120, step: 5}
  h_o:     {textbook: 18 W/(m^2*K), from: 10, to: 25, step: 1}

steps:
  r_1:
    is: D_i / 2
    unit: cm
    why: This is the radius of the bore.
  r_2:
    is: D_o / 2
    unit: cm
    why: This is the outer radius of the pipe.
  r_3:
    is: r_2 + t_ins
    unit: cm
    why: The insulation adds its thickness to the radius.
  R_i:
    is: film(h_i, 2 * pi * r_1)
    unit: m*K/W
    name: the steam film
    why: Work with one metre of pipe. The steam film covers the bore.
  R_pipe:
    is: cylinder(r_1, r_2, k_pipe)
    unit: m*K/W
    name: the pipe wall
    why: The pipe wall is a cylindrical shell.
  R_ins:
    is: cylinder(r_2, r_3, k_ins)
    unit: m*K/W
    name: the insulation
    why: So is the insulation.
  R_o:
    is: film(h_o, 2 * pi * r_3)
    unit: m*K/W
    name: the air film
    why: The air film covers the outside of the insulation.
  R:
    is: series(R_i, R_pipe, R_ins, R_o)
    unit: m*K/W
    why: The four resistances are in series.
  q_L:
    is: (T_steam - T_air) / R
    unit: W/m
    why: The loss is the overall difference over the total resistance.
  dT_pipe:
    is: q_L * R_pipe
    unit: delta_degC
    why: The drop across a layer is the heat flow times its resistance.
  dT_ins:
    is: q_L * R_ins
    or:
      - dT_pipe * R_ins / R_pipe
      - T_steam - T_air - q_L * (R_i + R_pipe + R_o)
    unit: delta_degC
    why: The insulation takes nearly all of the overall difference.

parts:
  q_L:
    ask: The rate of heat loss per metre of pipe
    textbook: 120.786 W/m
  dT_pipe:
    ask: The temperature drop across the pipe wall, to three significant figures
    textbook: 0.0229027 delta_degC
  dT_ins:
    ask: The temperature drop across the insulation
    textbook: 283.588 delta_degC

mistakes:
  - change:
      r_3: r_2 + t_ins / 2
    say: The insulation adds its thickness to the radius, and so twice its thickness to the diameter.
  - change:
      R_o: film(h_o, 2 * pi * r_2)
    say: The air film lies on the outside of the insulation. Use that radius for its area.
  - change:
      R_ins: slab(t_ins, k_ins, 2 * pi * r_2)
    say: >-
      This treats the insulation as a plane layer. Its area grows with the radius, so use the logarithmic
      formula.

figure:
  kind: pipe
  layers:
    - {name: Cast iron, fill: metal, labels: [D_i, D_o, k_pipe]}
    - {name: "{lagging}", fill: insulation, labels: [t_ins, k_ins]}
  inside: [Steam, T_steam, h_i]
  outside: [Air, T_air, h_o]
  flow: out

network: {from: T_steam, through: [R_i, R_pipe, R_ins, R_o], to: T_air}
