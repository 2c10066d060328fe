format: 1
id: furnace-wall
title: Heat loss through a furnace wall

statement: |
  One wall of an industrial furnace is {width=} wide and {height=} high. It is built of firebrick {L=}
  thick, with a thermal conductivity of {k=}. With the furnace running, the inner face is at {T1=} and
  the outer face at {T2=}. The heat flow is steady and one-dimensional.

givens:
  L:      {textbook: 15 cm, from: 10, to: 30, step: 1}
  k:      {textbook: 1.6 W/(m*K), from: 1.0, to: 1.8, step: 0.05}
  T1:     {textbook: 1400 K, from: 1250, to: 1550, step: 10}
  T2:     {textbook: 1100 K, from: 850, to: 1150, step: 10}
  width:  {textbook: 50 cm, from: 40, to: 150, step: 5, symbol: w}
  height: {textbook: 3 m, from: 1.5, to: 4, step: 0.1, symbol: H}

steps:
  A:
    is: width * height
    unit: m^2
    why: Heat crosses the wall through its face.
  R:
    is: slab(L, k, A)
    unit: K/W
    name: the wall
    why: The wall is a single plane layer.
  Q:
    is: (T1 - T2) / R
    unit: W
    why: By Fourier's law, the heat flow is the temperature drop over the resistance.

parts:
  Q:
    ask: The rate of heat loss through the wall
    textbook: 4800 W

mistakes:
  - change:
      A: width * L
    say: >-
      Use the area of the face that the heat crosses, width times height. The thickness is the length of
      its path.
  - change:
      R: 1 / (k * A)
    say: >-
      The thickness is missing. Fourier's law uses the temperature gradient, which is the drop divided by
      the thickness.

figure:
  kind: wall
  layers:
    - {name: Firebrick, fill: masonry, labels: [L, k]}
  faces: [T1, T2]
  inside: [Furnace]
  flow: out
  notes: [width, height]

network: {from: T1, through: [R], to: T2}
