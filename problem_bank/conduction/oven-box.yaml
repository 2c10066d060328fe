format: 1
id: oven-box
title: Power to keep an oven hot

statement: |
  An electric oven is a closed rectangular box. Inside, it measures {a_in=} by {b_in=} by {c_in=};
  outside, in the same order, {a_out=} by {b_out=} by {c_out=}. Opposite walls are equally thick, and
  all have a thermal conductivity of {k=}. The inner surfaces are at {T1=} and the outer surfaces at
  {T2=}.

  Treat each of the six walls as a plane layer in steady conduction with the area of its inside face,
  and ignore the edges and corners.

givens:
  a_in:  {textbook: 46 cm, from: 35, to: 55, step: 1}
  b_in:  {textbook: 64 cm, from: 50, to: 70, step: 1}
  c_in:  {textbook: 76 cm, from: 60, to: 85, step: 1}
  a_out: {textbook: 51 cm, plus: a_in, from: 4, to: 10, step: 1}
  b_out: {textbook: 66 cm, plus: b_in, from: 2, to: 8, step: 1}
  c_out: {textbook: 81 cm, plus: c_in, from: 4, to: 10, step: 1}
  k:     {textbook: 0.166 W/(m*K), from: 0.06, to: 0.18, step: 0.002}
  T1:    {textbook: 204 degC, from: 160, to: 260, step: 2}
  T2:    {textbook: 38 degC, from: 30, to: 50, step: 1}

steps:
  t_a:
    is: (a_out - a_in) / 2
    unit: cm
    why: The outside exceeds the inside by two wall thicknesses.
  t_b:
    is: (b_out - b_in) / 2
    unit: cm
    why: The second pair of walls has its own thickness.
  t_c:
    is: (c_out - c_in) / 2
    unit: cm
    why: So has the third.
  R_a:
    is: slab(t_a, k, 2 * b_in * c_in)
    unit: K/W
    name: the first pair of walls
    why: Take the two walls at the ends of side `a` together.
  R_b:
    is: slab(t_b, k, 2 * a_in * c_in)
    unit: K/W
    name: the second pair of walls
    why: Likewise the two at the ends of side `b`.
  R_c:
    is: slab(t_c, k, 2 * a_in * b_in)
    unit: K/W
    name: the third pair of walls
    why: And the two at the ends of side `c`.
  R:
    is: parallel(R_a, R_b, R_c)
    unit: K/W
    why: All the walls have the same temperature drop, so they are in parallel.
  Q:
    is: (T1 - T2) / R
    unit: W
    why: The heater must make up what the walls conduct away.

parts:
  Q:
    ask: The power that holds the oven at this temperature
    textbook: 3647.97 W

mistakes:
  - change:
      Q: Q / 2
    say: >-
      This is half the loss. Either only three of the six walls were counted, or the whole difference
      between outside and inside was taken as one wall's thickness.
  - change:
      R_a: slab(t_a, k, 2 * b_out * c_out)
      R_b: slab(t_b, k, 2 * a_out * c_out)
      R_c: slab(t_c, k, 2 * a_out * b_out)
    say: This uses the outside faces. The problem asks for the areas of the inside faces.

figure:
  kind: box
  layers:
    - {name: Walls, fill: insulation, labels: [k]}
  inside: [Inner surfaces, a_in, b_in, c_in, T1]
  outside: [Outer surfaces, a_out, b_out, c_out, T2]

network: {from: T1, through: [[R_a, R_b, R_c]], to: T2}
