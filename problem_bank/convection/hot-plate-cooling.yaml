format: 1
id: hot-plate-cooling
title: A hot plate cooled by air

statement: |
  Air at {T_air=} blows over the upper face of a plate that is {width=} wide and {length=} long. The
  face is held at {T_s=}, and the convection coefficient is {h=}. The underside and edges are insulated.
  Ignore radiation.

givens:
  T_air:  {textbook: 22 degC, from: 15, to: 30, step: 1}
  T_s:    {textbook: 260 degC, from: 120, to: 320, step: 5}
  h:      {textbook: 25 W/(m^2*K), from: 12, to: 45, step: 1}
  width:  {textbook: 50 cm, from: 30, to: 80, step: 5, symbol: w}
  length: {textbook: 75 cm, from: 50, to: 120, step: 5, symbol: l}

steps:
  A:
    is: width * length
    unit: m^2
    why: Only the upper face meets the air.
  R:
    is: film(h, A)
    unit: K/W
    name: the air film
    why: The air film is the only resistance.
  Q:
    is: (T_s - T_air) / R
    unit: W
    why: This is Newton's law of cooling.

parts:
  Q:
    ask: The rate at which the plate loses heat
    textbook: 2231.25 W

mistakes:
  - change:
      A: 2 * width * length
    say: This counts both faces. The underside is insulated, so only one loses heat.
  - change:
      Q: h * A * celsius(T_s)
    say: >-
      Convection is driven by the difference between the surface and the air, not by the surface
      temperature alone.

figure:
  kind: plate
  layers:
    - {name: Plate, fill: metal, labels: [width, length]}
  faces: ["", T_s]
  inside: [Insulated underside]
  outside: [Air, T_air, h]
  flow: out

network: {from: T_s, through: [R], to: T_air}
