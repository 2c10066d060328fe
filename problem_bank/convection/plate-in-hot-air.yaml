format: 1
id: plate-in-hot-air
title: A plate heated by hot air

statement: |
  Air at {T_air=} flows over a flat plate whose surface is held at {T_s=}. The area in contact with the
  air is {A=}, and the average convection coefficient is {h=}. Ignore radiation.

givens:
  T_air: {textbook: 150 degC, from: 110, to: 220, step: 1}
  T_s:   {textbook: 50 degC, from: 30, to: 80, step: 1}
  h:     {textbook: 75 W/(m^2*K), from: 30, to: 110, step: 1}
  A:     {textbook: 2 m^2, from: 0.8, to: 4, step: 0.1}

steps:
  R:
    is: film(h, A)
    unit: K/W
    name: the air film
    why: The air film is the only resistance.
  Q:
    is: (T_air - T_s) / R
    unit: W
    why: This is Newton's law of cooling. Heat flows from the hotter air into the plate.

parts:
  Q:
    ask: The rate at which the plate gains heat
    textbook: 15000 W

mistakes:
  - change:
      Q: h * A * celsius(T_air)
    say: >-
      Convection is driven by the difference between the air and the surface, not by the air temperature
      alone.
  - change:
      Q: 2 * Q
    say: This counts the area twice. The area given is already all that meets the air.

figure:
  kind: plate
  layers:
    - {name: Plate, fill: metal, labels: [A]}
  faces: ["", T_s]
  outside: [Hot air, T_air, h]
  flow: in

network: {from: T_air, through: [R], to: T_s}
