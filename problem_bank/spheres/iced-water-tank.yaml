format: 1
id: iced-water-tank
title: A spherical tank of iced water

statement: |
  A spherical stainless steel tank has an inner diameter of {D_i=}, a wall {t=} thick and a thermal
  conductivity of {k=}. It holds iced water at {T_in=}, and stands in a large room whose air and walls
  are at {T_room=}. The outer surface is painted black, with an emissivity of {emissivity=}, and gains
  heat by both convection and radiation. The convection coefficients are {h_i=} inside and {h_o=}
  outside. Ice melts with a latent heat of {h_melt=}. The heat flow is steady and radial. Take `sigma` =
  5.67×10⁻⁸ W/(m²·K⁴).

  The radiation depends on the unknown surface temperature. You may iterate, or estimate the radiation
  coefficient once, for a surface at 5 °C.

givens:
  D_i:        {textbook: 3 m, from: 1.5, to: 4.5, step: 0.1}
  t:          {textbook: 2 cm, from: 1, to: 3, step: 0.1}
  k:          {textbook: 15 W/(m*K), from: 14, to: 17, step: 0.5}
  T_in:       {textbook: 0 degC}
  T_room:     {textbook: 22 degC, from: 18, to: 32, step: 1}
  h_i:        {textbook: 80 W/(m^2*K), from: 60, to: 120, step: 5}
  h_o:        {textbook: 10 W/(m^2*K), from: 6, to: 14, step: 0.5}
  emissivity: {textbook: 1, from: 0.9, to: 1, step: 0.01, symbol: epsilon}
  duration:   {textbook: 24 hour, choose: [6, 8, 12, 18, 24, 36, 48], symbol: tau}
  h_melt:     {textbook: 333.7 kJ/kg}

require:
  - abs(T_o - '5 degC') < '2.5 K'  # so that one pass from a guess of 5 °C earns full marks

steps:
  r_i:
    is: D_i / 2
    unit: m
    why: This is the inner radius.
  r_o:
    is: r_i + t
    unit: m
    why: The wall adds its thickness to the radius.
  A_o:
    is: 4 * pi * r_o^2
    unit: m^2
    why: This is the outer area.
  R_i:
    is: film(h_i, 4 * pi * r_i^2)
    unit: K/W
    name: the water film
    why: The water film covers the inner area.
  R_wall:
    is: sphere(r_i, r_o, k)
    unit: K/W
    name: the steel wall
    why: The wall is a spherical shell.
  T_o:
    balance: >-
      h_o * A_o * (T_room - T_o) + radiation(emissivity, T_room, T_o, A_o) = (T_o - T_in) / (R_i + R_wall)
    or:
      - T_in + Q * (R_i + R_wall)
      - h_o * A_o * (T_room - T_o) + radiation(emissivity, T_room, T_o, A_o) = Q
    guess: T_in
    unit: degC
    why: >-
      What reaches the outer surface by convection and radiation goes on to the water. Solve this by
      iteration, in kelvin.
  h_rad:
    is: h_radiation(emissivity, T_room, T_o)
    unit: W/(m^2*K)
    why: The radiation coefficient changes little with the surface temperature, so one good guess is enough.
  R_conv:
    is: film(h_o, A_o)
    unit: K/W
    name: convection outside
    why: This is the outer resistance to convection.
  R_rad:
    is: film(h_rad, A_o)
    unit: K/W
    name: radiation
    why: This is the outer resistance to radiation.
  R_o:
    is: parallel(R_conv, R_rad)
    unit: K/W
    name: the outer surface
    why: Convection and radiation carry heat side by side.
  R:
    is: series(R_i, R_wall, R_o)
    unit: K/W
    why: The water film, the wall and the outer surface are in series.
  Q:
    is: (T_room - T_in) / R
    unit: W
    why: The heat gain is the overall difference over the total resistance.
  m_ice:
    is: Q * duration / h_melt
    unit: kg
    why: All the heat gained goes into melting ice.

parts:
  Q:
    ask: The rate at which the iced water gains heat
    textbook: 8037.18 W
  T_o:
    ask: The temperature of the outer surface
    textbook: 3.92724 degC
  m_ice:
    ask: The mass of ice that melts in {duration=}
    textbook: 2080.95 kg

mistakes:
  - change:
      T_o: h_o * A_o * (T_room - T_o) = (T_o - T_in) / (R_i + R_wall)
      R_o: R_conv
    say: The radiation is missing. The room's walls radiate to the tank, in parallel with the convection.
  - change:
      A_o: pi * r_o^2
      R_i: film(h_i, pi * r_i^2)
    say: The area of a sphere is 4πr², which is πD². This uses the area of a circle.

figure:
  kind: sphere
  layers:
    - {name: Stainless steel, fill: metal, labels: [D_i, t, k]}
  faces: ["", [T_o, emissivity]]
  inside: [Iced water, T_in, h_i]
  outside: [Room, T_room, h_o]
  flow: in

network: {from: T_in, through: [R_i, R_wall, [R_conv, R_rad]], to: T_room}
