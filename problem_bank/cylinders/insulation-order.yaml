format: 1
id: insulation-order
title: Which insulation goes inside?

statement: |
  A long pipe with an outer diameter of {D=} is to be covered with two layers of insulation, each {t=}
  thick. The thermal conductivity of one material is {ratio=} times that of the other. The effective
  conductivity of the covering is that of a single material which, filling both layers, would pass the
  same heat for the same temperatures at the pipe and at the outer surface. Ignore contact resistance.
  The heat flow is steady and radial.

givens:
  D:     {textbook: 10 cm, from: 4, to: 20, step: 0.2}
  t:     {textbook: 2.5 cm, from: 1.5, to: 6, step: 0.1}
  ratio: {textbook: 3, from: 1.8, to: 5, step: 0.1, symbol: n}

steps:
  r_1:
    is: D / 2
    unit: cm
    why: This is the radius of the pipe.
  r_2:
    is: r_1 + t
    unit: cm
    why: The layers meet here.
  r_3:
    is: r_2 + t
    unit: cm
    why: This is the outer radius.
  G_1:
    is: ln(r_2 / r_1)
    why: A shell's resistance is its logarithm over `2 * pi * k`. This is the inner layer's logarithm.
  G_2:
    is: ln(r_3 / r_2)
    why: The outer layer's is smaller, though it is as thick.
  S_out:
    is: G_1 / ratio + G_2
    why: With the better insulator outside, the total resistance is proportional to this.
  S_in:
    is: G_1 + G_2 / ratio
    why: With the better insulator inside, it is proportional to this.
  reduction:
    is: 1 - S_out / S_in
    unit: percent
    symbol: f
    why: The effective conductivity is inversely proportional to the total resistance.

parts:
  reduction:
    ask: >-
      The percentage by which the effective conductivity falls when the better insulator is moved from the
      outside to the inside
    textbook: 15.6618 percent

mistakes:
  - change:
      reduction: S_in / S_out - 1
    say: >-
      This is the rise in resistance. A fall in conductivity is measured against the starting, larger
      conductivity.
  - change:
      reduction: S_out / S_in
    say: This is the fraction that remains. The question asks by how much it falls.
  - change:
      r_2: r_1 + t / 2
      r_3: r_2 + t / 2
    say: Each layer adds its thickness to the radius, and so twice its thickness to the diameter.

figure:
  kind: pipe
  layers:
    - {name: Inner layer, size: t, fill: insulation, labels: [t]}
    - {name: Outer layer, size: t, labels: [t]}
  inside: [Pipe surface, D]
  flow: out
  notes: ["Ratio of conductivities: {ratio}"]
