format: 1
id: black-plates
title: Radiation between two black plates

statement: |
  Two very large parallel plates face each other across a vacuum. One is held at {T1=} and the other at
  {T2=}. Both are black, and all the radiation that leaves one reaches the other. Take `sigma` =
  5.67×10⁻⁸ W/(m²·K⁴).

givens:
  T1: {textbook: 800 degC, from: 450, to: 1000, step: 2}
  T2: {textbook: 300 degC, from: 100, to: 380, step: 2}

steps:
  E_1:
    is: sigma * T1^4
    unit: W/m^2
    why: The hot plate emits by the Stefan-Boltzmann law, with its temperature in kelvin.
  E_2:
    is: sigma * T2^4
    unit: W/m^2
    why: So does the cooler plate.
  q:
    is: E_1 - E_2
    unit: W/m^2
    why: Each plate absorbs all that the other emits, so the net flux is the difference.

parts:
  q:
    ask: The net radiant heat flux from the hotter plate to the cooler
    textbook: 69082.5 W/m^2

mistakes:
  - change:
      q: sigma * (celsius(T1)^4 - celsius(T2)^4)
    say: This is what comes out with the temperatures left in °C. Radiation needs kelvin.
  - change:
      q: sigma * (T1 - T2)^4
    say: >-
      Raise each temperature to the fourth power before you subtract; the fourth power of the difference
      is not the same.
  - change:
      q: E_1 + E_2
    say: The two plates radiate in opposite directions. Subtract their emissions for the net flux.

figure:
  kind: wall
  layers:
    - {name: Hot plate, fill: metal, labels: [T1]}
    - {name: Vacuum, fill: gap}
    - {name: Cooler plate, fill: metal, labels: [T2]}
  flow: out
