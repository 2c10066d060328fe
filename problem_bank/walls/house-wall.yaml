format: 1
id: house-wall
title: Heat loss through a house wall

statement: |
  The brick wall of a house is {height=} high, {width=} wide and {L=} thick, with a thermal conductivity
  of {k=}. The room air is at {T_in=} and the outdoor air at {T_out=}. The heat transfer coefficients,
  radiation included, are {h_i=} inside and {h_o=} outside. The heat flow is steady and one-dimensional.

givens:
  height: {textbook: 4 m, from: 2.5, to: 4.5, step: 0.1, symbol: H}
  width:  {textbook: 5 m, from: 4, to: 9, step: 0.5, symbol: w}
  L:      {textbook: 0.3 m, from: 0.2, to: 0.4, step: 0.01}
  k:      {textbook: 0.9 W/(m*K), from: 0.6, to: 1, step: 0.02}
  T_in:   {textbook: 20 degC, from: 18, to: 24, step: 1}
  T_out:  {textbook: -10 degC, from: -20, to: 4, step: 1}
  h_i:    {textbook: 10 W/(m^2*K), from: 6, to: 12, step: 0.5}
  h_o:    {textbook: 30 W/(m^2*K), from: 15, to: 35, step: 1}

require:
  - T_in - T_out > '15 K'

steps:
  R_i:
    is: film(h_i)
    unit: m^2*K/W
    name: the inside air film
    why: Work with one square metre. Heat first crosses the inside air film.
  R_wall:
    is: slab(L, k)
    unit: m^2*K/W
    name: the brick
    why: It is then conducted through the brick.
  R_o:
    is: film(h_o)
    unit: m^2*K/W
    name: the outside air film
    why: Last, it crosses the outside air film.
  R:
    is: series(R_i, R_wall, R_o)
    unit: m^2*K/W
    why: The three resistances are in series.
  q:
    is: (T_in - T_out) / R
    unit: W/m^2
    why: The flux is the overall temperature difference over the total resistance.
  A:
    is: height * width
    unit: m^2
    why: This is the area of the wall.
  Q:
    is: q * A
    unit: W
    why: The same flux crosses every square metre.
  T_i:
    is: T_in - q * R_i
    or:
      - T_in - Q * R_i / A
      - T_out + q * (R_o + R_wall)
    unit: degC
    why: The inner surface is cooler than the room by the drop across the inside film.
  T_o:
    is: T_out + q * R_o
    or:
      - T_i - q * R_wall
      - T_in - q * (R_i + R_wall)
      - T_out + Q * R_o / A
      - T_i - Q * R_wall / A
    unit: degC
    why: The outer surface is warmer than the outdoor air by the drop across the outside film.

parts:
  q:
    ask: The heat flux through the wall
    textbook: 64.2857 W/m^2
  Q:
    ask: The rate of heat loss through the whole wall
    textbook: 1285.71 W
  T_i:
    ask: The temperature of the inner surface
    textbook: 13.5714 degC
  T_o:
    ask: The temperature of the outer surface
    textbook: -7.85714 degC

mistakes:
  - change:
      R: R_wall
    say: >-
      The air films on both sides resist heat flow too. The given temperatures are those of the air, not
      of the surfaces.
  - change:
      R_i: h_i
      R_o: h_o
    say: A film's resistance is 1/h, not h.

figure:
  kind: wall
  layers:
    - {name: Brick, fill: masonry, labels: [L, k]}
  faces: [T_i, T_o]
  inside: [Room, T_in, h_i]
  outside: [Outdoors, T_out, h_o]
  flow: out
  notes: [height, width]

network: {from: T_in, through: [R_i, R_wall, R_o], to: T_out}
