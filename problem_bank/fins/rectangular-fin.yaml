format: 1
id: rectangular-fin
title: A straight rectangular fin
source: The values are this bank's own.

statement: |
  A straight fin of {metal} stands out {length=} from a wall. It is {width=} wide and {t=} thick, with a
  thermal conductivity of {k=}. Its base is at {T_base=}, the surrounding air is at {T_air=}, and the
  convection coefficient is {h=} all over.

  Assume steady conduction along the fin only, and ignore radiation. Treat the tip as insulated, with no
  correction to the length, and take the perimeter as `2 * (w + t)`.

materials:
  metal: {table: metals, textbook: aluminium, only: [copper, aluminium, duralumin, brass]}

givens:
  length: {textbook: 5 cm, from: 4, to: 10, step: 0.5, symbol: l}
  width:  {textbook: 10 cm, from: 5, to: 15, step: 1, symbol: w}
  t:      {textbook: 2 mm, from: 1, to: 3, step: 0.5}
  k:      {property: metal.k}
  h:      {textbook: 25 W/(m^2*K), from: 15, to: 60, step: 1}
  T_base: {textbook: 120 degC, from: 80, to: 160, step: 2}
  T_air:  {textbook: 25 degC, from: 15, to: 32, step: 1}

steps:
  P:
    is: 2 * (width + t)
    unit: m
    why: The air touches this perimeter.
  A_c:
    is: width * t
    unit: m^2
    why: Heat is conducted along this cross-section.
  m:
    is: fin_parameter(h, P, k, A_c)
    unit: 1/m
    why: The fin parameter weighs convection from the sides against conduction along the fin.
  theta_b:
    is: T_base - T_air
    unit: delta_degC
    why: The base is this much hotter than the air.
  Q:
    is: fin_heat(m, length, k, A_c, theta_b)
    unit: W
    why: This is the heat flow of a fin with an insulated tip.
  efficiency:
    is: fin_efficiency(m, length)
    or:
      - Q / (h * P * length * theta_b)
    unit: percent
    symbol: eta
    why: The efficiency compares it with a fin that is all at the base temperature.
  T_tip:
    is: T_air + theta_b / cosh(m * length)
    unit: degC
    why: The excess temperature falls along the fin as a hyperbolic cosine.

parts:
  Q:
    ask: The rate of heat loss from the fin
    textbook: 22.2637 W
  efficiency:
    ask: The fin efficiency
    textbook: 91.9038 percent
  T_tip:
    ask: The temperature of the tip
    textbook: 108.514 degC

mistakes:
  - change:
      Q: k * A_c * m * theta_b
      T_tip: T_air + theta_b * exp(-m * length)
    say: This is the result for an infinitely long fin. This one ends at an insulated tip.
  - change:
      Q: h * P * length * theta_b
    say: This would be the loss if the whole fin were at its base temperature. It cools toward the tip.
  - change:
      T_tip: "'0 degC' + theta_b / cosh(m * length)"
    say: This is how much hotter the tip is than the air. Add the air temperature.

figure:
  kind: fin
  layers:
    - {name: "{metal}", fill: metal, labels: [length, width, t, k]}
  faces: ["", T_tip]
  inside: [Base, T_base]
  outside: [Air, T_air, h]

profile:
  from: 0
  to: length
  is: T_air + fin_excess(m, length, x, theta_b)
  along: Distance from the base
