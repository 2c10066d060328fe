format: 1
id: copper-plate
title: Heat flux through a metal plate

statement: |
  A large plate of {metal} is {L=} thick. One face is held at {T1=} and the other at {T2=}. Take the
  thermal conductivity as constant at {k=}. The heat flow is steady and one-dimensional.

materials:
  metal: {table: metals, textbook: copper, only: [copper, aluminium, duralumin, brass, nickel]}

givens:
  L:  {textbook: 3 cm, from: 2, to: 8, step: 0.1}
  k:  {property: metal.k}
  T1: {textbook: 500 degC, from: 300, to: 500, step: 5}
  T2: {textbook: 200 degC, from: 100, to: 250, step: 5}

steps:
  R:
    is: slab(L, k)
    unit: m^2*K/W
    name: the plate
    why: No area is given, so work with one square metre of plate.
  q:
    is: (T1 - T2) / R
    unit: W/m^2
    why: By Fourier's law, the flux is the temperature drop over the resistance of unit area.

parts:
  q:
    ask: The heat flux through the plate
    textbook: 4.01e+06 W/m^2

mistakes:
  - change:
      R: L * k
    say: A good conductor has a small resistance. Divide the thickness by the conductivity.
  - change:
      q: k * (T1 - T2)
    say: The thickness is missing. The flux depends on the temperature gradient, not on the drop alone.

figure:
  kind: wall
  layers:
    - {name: "{metal}", fill: metal, labels: [L, k]}
  faces: [T1, T2]
  flow: out

network: {from: T1, through: [R], to: T2}
