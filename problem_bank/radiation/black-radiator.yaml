format: 1
id: black-radiator
title: Radiation from a black surface

statement: |
  The surface of a radiant heating panel is at {T_s=}. It faces a large room whose walls are at
  {T_surr=}. Treat the surface as black, and consider radiation only. Take `sigma` = 5.67×10⁻⁸
  W/(m²·K⁴).

givens:
  T_s:    {textbook: 60 degC, from: 45, to: 220, step: 0.5}
  T_surr: {textbook: 20 degC, from: 5, to: 30, step: 0.2}

steps:
  E:
    is: sigma * T_s^4
    unit: W/m^2
    why: A black surface emits by the Stefan-Boltzmann law, with its temperature in kelvin.
  G:
    is: sigma * T_surr^4
    unit: W/m^2
    why: It absorbs all that the walls send to it.
  q:
    is: E - G
    unit: W/m^2
    why: The net flux is what it emits less what it absorbs.

parts:
  q:
    ask: The net radiant heat flux from the surface
    textbook: 279.723 W/m^2

mistakes:
  - change:
      q: sigma * (celsius(T_s)^4 - celsius(T_surr)^4)
    say: This is what comes out with the temperatures left in °C. Radiation needs kelvin.
  - change:
      q: sigma * (T_s - T_surr)^4
    say: >-
      Raise each temperature to the fourth power before you subtract; the fourth power of the difference
      is not the same.
  - change:
      q: E
    say: This is what the surface emits. For the net flux, subtract what it absorbs from the walls.

figure:
  kind: plate
  layers:
    - {name: Black panel, fill: metal}
  faces: ["", T_s]
  outside: [Room walls, T_surr]
  flow: out
