format: 1
id: sphere-conductivity-test
title: Measuring conductivity with a hollow sphere

statement: |
  A material is tested as a hollow sphere with an inner diameter of {D_i=} and an outer diameter of
  {D_o=}. An electric heater in the cavity supplies {P=}. Thermocouples within the shell read {T1=} at a
  radius of {r1=}, and {T2=} at {r2=}. The outer surface is cooled by a stream of air at {T_air=}. The
  conductivity is constant; ignore radiation. The heat flow is steady and radial.

givens:
  D_i:   {textbook: 50 mm, from: 40, to: 56, step: 2}
  D_o:   {textbook: 100 mm, from: 96, to: 120, step: 2}
  P:     {textbook: 40 W, from: 20, to: 60, step: 1}
  r1:    {textbook: 32 mm, from: 30, to: 35, step: 1}
  r2:    {textbook: 40 mm, plus: r1, from: 6, to: 10, step: 1}
  T2:    {textbook: 70 degC, from: 65, to: 105, step: 1}
  T1:    {textbook: 100 degC, plus: T2, from: 18, to: 40, step: 1}
  T_air: {textbook: 30 degC, from: 18, to: 30, step: 1}

require:
  - T_o - T_air > '12 K'
  - h < '120 W/(m^2*K)'

steps:
  R_12:
    is: (T1 - T2) / P
    unit: K/W
    why: All the heater's power crosses the shell between the thermocouples.
  k:
    is: (r2 - r1) / (4 * pi * r1 * r2 * R_12)
    unit: W/(m*K)
    why: Solve the resistance of a spherical shell for the conductivity.
  r_o:
    is: D_o / 2
    unit: mm
    why: This is the outer radius.
  R_2o:
    is: sphere(r2, r_o, k)
    unit: K/W
    name: the outer part of the shell
    why: This is the shell from the outer thermocouple to the surface.
  T_o:
    is: T2 - P * R_2o
    or:
      - T1 - P * sphere(r1, r_o, k)
    unit: degC
    why: The same power crosses it.
  h:
    is: P / (4 * pi * r_o^2 * (T_o - T_air))
    unit: W/(m^2*K)
    why: The same power then leaves by convection.
  R_air:
    is: film(h, 4 * pi * r_o^2)
    unit: K/W
    why: This is the air film's resistance, for the network.
  T_i:
    is: T1 + P * sphere(D_i / 2, r1, k)
    unit: degC
    why: The inner diameter is not needed for the answers. It only sets the temperature of the cavity's wall.

parts:
  k:
    ask: The thermal conductivity of the material
    textbook: 0.663146 W/(m*K)
  T_o:
    ask: The temperature of the outer surface
    textbook: 46 degC
  h:
    ask: The convection coefficient at the outer surface
    textbook: 79.5775 W/(m^2*K)

mistakes:
  - change:
      T_o: T2 - (T1 - T2) * (r_o - r2) / (r2 - r1)
    say: This extends a straight line through the two readings. In a sphere, the temperature is linear in 1/r, not in r.
  - change:
      k: (r_o - D_i / 2) / (4 * pi * r_o * D_i / 2 * R_12)
    say: >-
      The two temperatures are measured at the thermocouples, so use their radii, not those of the shell's
      surfaces.
  - change:
      h: P / (4 * pi * r_o^2 * (T2 - T_air))
    say: >-
      Convection is driven by the temperature of the outer surface, not by that of a thermocouple inside
      the shell.

figure:
  kind: sphere
  layers:
    - name: Test material
      fill: masonry
      labels: [D_i, D_o, k]
      probes: ["{T1=} at {r1=}", "{T2=} at {r2=}"]
  faces: ["", T_o]
  inside: [Heater, P]
  outside: [Air, T_air, h]
  flow: out

network: {from: T1, through: [R_12, R_2o, R_air], to: T_air}
