format: 1
id: grey-surface
title: Convection and radiation from a grey surface
source: The values are this bank's own.

statement: |
  The casing of a machine has a surface area of {A=}, an emissivity of {emissivity=} and a uniform
  temperature of {T_s=}. It stands in a large room where the air and the walls are both at {T_surr=}.
  The convection coefficient is {h=}. Treat the surface as grey. Take `sigma` = 5.67×10⁻⁸ W/(m²·K⁴).

givens:
  A:          {textbook: 1.6 m^2, from: 0.8, to: 3, step: 0.1}
  emissivity: {textbook: 0.9, from: 0.6, to: 0.95, step: 0.01, symbol: epsilon}
  h:          {textbook: 6 W/(m^2*K), from: 4, to: 12, step: 0.5}
  T_s:        {textbook: 70 degC, from: 50, to: 130, step: 1}
  T_surr:     {textbook: 20 degC, from: 15, to: 28, step: 1}

steps:
  h_rad:
    is: h_radiation(emissivity, T_s, T_surr)
    unit: W/(m^2*K)
    why: The radiation coefficient lets radiation be treated like convection. It needs kelvin.
  R_rad:
    is: film(h_rad, A)
    unit: K/W
    name: radiation
    why: This is the resistance to radiation.
  R_conv:
    is: film(h, A)
    unit: K/W
    name: convection
    why: This is the resistance to convection.
  Q_rad:
    is: (T_s - T_surr) / R_rad
    unit: W
    why: The net radiation is driven by the difference between the surface and the walls.
  R:
    is: parallel(R_conv, R_rad)
    unit: K/W
    why: Convection and radiation carry heat side by side.
  Q:
    is: (T_s - T_surr) / R
    or:
      - Q_rad + (T_s - T_surr) / R_conv
    unit: W
    why: The total loss is the same difference over the combined resistance.

parts:
  h_rad:
    ask: The radiation heat transfer coefficient
    textbook: 6.61386 W/(m^2*K)
  Q_rad:
    ask: The net rate of heat loss by radiation
    textbook: 529.108 W
  Q:
    ask: The total rate of heat loss
    textbook: 1009.11 W

mistakes:
  - change:
      emissivity: 1
    say: This treats the surface as black. A grey surface radiates less, in proportion to its emissivity.
  - change:
      Q: (T_s - T_surr) / R_conv
    say: This is the convection alone. The total includes the radiation.

figure:
  kind: plate
  layers:
    - {name: Casing, fill: metal, labels: [A, emissivity]}
  faces: ["", T_s]
  outside: [Air and walls, T_surr, h]
  flow: out

network: {from: T_s, through: [[R_conv, R_rad]], to: T_surr}
