format: 1
id: roof-at-night
title: A flat roof on a clear night

statement: |
  The flat concrete roof of a house is {width=} wide, {length=} long and {L=} thick, with a thermal
  conductivity of {k=}. Both faces are grey, with an emissivity of {emissivity=}. Indoors, the air,
  walls and floor are all at {T_room=}, and the convection coefficient at the ceiling is {h_i=}.
  Outdoors, the air is at {T_air=} with {h_o=}, and the sky radiates as a black body at {T_sky=}. Each
  face exchanges heat by both convection and radiation. The heat flow is steady and one-dimensional.
  Take `sigma` = 5.67×10⁻⁸ W/(m²·K⁴).

  The house is heated by a gas furnace with an efficiency of {efficiency=}. Gas costs {price=} per
  therm, and one therm is 105500 kJ.

givens:
  L:          {textbook: 15 cm, from: 10, to: 25, step: 1}
  k:          {textbook: 2 W/(m*K), from: 1.2, to: 2, step: 0.1}
  width:      {textbook: 15 m, from: 8, to: 16, step: 1, symbol: w}
  length:     {textbook: 20 m, from: 12, to: 24, step: 1, symbol: l}
  h_i:        {textbook: 5 W/(m^2*K), from: 4, to: 8, step: 0.5}
  h_o:        {textbook: 12 W/(m^2*K), from: 10, to: 25, step: 1}
  T_room:     {textbook: 20 degC, from: 19, to: 24, step: 1}
  T_air:      {textbook: 10 degC, from: -12, to: 8, step: 1}
  T_sky:      {textbook: 100 K, from: 200, to: 255, step: 5}
  emissivity: {textbook: 0.9, from: 0.85, to: 0.95, step: 0.01, symbol: epsilon}
  efficiency: {textbook: 80 percent, from: 75, to: 95, step: 1, symbol: eta}
  price:      {textbook: 1.2 USD, from: 0.90, to: 1.80, step: 0.05, symbol: p}
  duration:   {textbook: 14 hour, from: 10, to: 15, step: 1, symbol: tau}

require:
  - T_air - T_sky > '15 K'

steps:
  A:
    is: width * length
    unit: m^2
    why: Heat crosses the roof through its plan area.
  R_roof:
    is: slab(L, k, A)
    unit: K/W
    name: the concrete
    why: The concrete resists by conduction.
  T_i:
    balance: h_i * A * (T_room - T_i) + radiation(emissivity, T_room, T_i, A) = (T_i - T_o) / R_roof
    or:
      - h_i * A * (T_room - T_i) + radiation(emissivity, T_room, T_i, A) = Q
    guess: T_room
    unit: degC
    why: What reaches the ceiling by convection and radiation is conducted through the roof.
  T_o:
    balance: (T_i - T_o) / R_roof = h_o * A * (T_o - T_air) + radiation(emissivity, T_o, T_sky, A)
    or:
      - T_i - Q * R_roof
      - Q = h_o * A * (T_o - T_air) + radiation(emissivity, T_o, T_sky, A)
    guess: T_air
    unit: degC
    why: >-
      What is conducted through leaves to the air and the sky. The two balances are solved together, by
      iteration, in kelvin.
  h_rad:
    is: h_radiation(emissivity, T_room, T_i)
    unit: W/(m^2*K)
    why: With the ceiling temperature known, its radiation can be written as a coefficient.
  R_conv:
    is: film(h_i, A)
    unit: K/W
    name: convection at the ceiling
    why: This is the ceiling's resistance to convection.
  R_rad:
    is: film(h_rad, A)
    unit: K/W
    name: radiation at the ceiling
    why: This is its resistance to radiation.
  R_i:
    is: parallel(R_conv, R_rad)
    unit: K/W
    why: Convection and radiation carry heat side by side.
  Q:
    is: (T_room - T_i) / R_i
    unit: W
    why: All that reaches the ceiling is lost.
  cost:
    is: price * Q * duration / (efficiency * '105500 kJ')
    unit: USD
    why: The furnace burns more than the roof loses. Divide by its efficiency, and convert to therms.

parts:
  Q:
    ask: The rate of heat loss through the roof
    textbook: 37500.2 W
  T_i:
    ask: The temperature of the inner surface
    textbook: 7.2667 degC
  T_o:
    ask: The temperature of the outer surface
    textbook: -2.10834 degC
  cost:
    ask: The cost, in dollars, of the heat lost through the roof in a night of {duration=}
    textbook: 26.8722

mistakes:
  - change:
      T_sky: T_air
    say: The outer face radiates to the sky, which is much colder than the air.
  - change:
      efficiency: 1
    say: The furnace's efficiency is missing. It burns more gas than the heat it delivers.
  - change:
      efficiency: 1 / efficiency
    say: Divide by the efficiency, rather than multiply. A furnace burns more than it delivers.

figure:
  kind: plate
  layers:
    - {name: Concrete, fill: masonry, labels: [L, k, emissivity]}
  faces: [T_i, T_o]
  inside: [Room, T_room, h_i]
  outside: [Night air and sky, T_sky, T_air, h_o]
  flow: out
  notes: [width, length]

network: {from: T_room, through: [[R_conv, R_rad], R_roof], to: T_o}
