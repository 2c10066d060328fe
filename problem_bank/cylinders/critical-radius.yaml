format: 1
id: critical-radius
title: The critical radius of insulation

statement: |
  A long pipe with an outer diameter of {D=} has a surface temperature of {T_pipe=}, and stands in air
  at {T_air=}. It may be covered with an insulating cement of thermal conductivity {k=}. The heat
  transfer coefficient at the outer surface is {h=}, and both it and the pipe's temperature stay the
  same with or without the covering. The heat flow is steady and radial.

givens:
  k:      {textbook: 0.17 W/(m*K), from: 0.12, to: 0.24, step: 0.005}
  h:      {textbook: 3 W/(m^2*K), from: 2.5, to: 5.5, step: 0.1}
  T_pipe: {textbook: 200 degC, from: 110, to: 260, step: 5}
  T_air:  {textbook: 20 degC, from: 12, to: 28, step: 1}
  D:      {textbook: 5 cm, from: 2, to: 6, step: 0.1}

require:
  - r_c > 1.4 * r_p

steps:
  r_c:
    is: critical_radius(k, h)
    unit: cm
    why: Up to this radius, the added outer area outweighs the added conduction resistance.
  r_p:
    is: D / 2
    unit: cm
    why: The pipe's radius is smaller than that.
  R_ins:
    is: cylinder(r_p, r_c, k)
    unit: m*K/W
    name: the covering
    why: Work with one metre of pipe. The covering is a cylindrical shell.
  R_o:
    is: film(h, 2 * pi * r_c)
    unit: m*K/W
    name: the air film
    why: The air film lies on the outside of the covering.
  q_insulated:
    is: (T_pipe - T_air) / series(R_ins, R_o)
    unit: W/m
    why: This is the largest loss that any thickness can give.
  q_bare:
    is: convection(h, T_pipe - T_air, 2 * pi * r_p)
    unit: W/m
    why: The bare pipe has only the air film, on its own smaller area, and loses less.

parts:
  r_c:
    ask: The critical radius of the insulation
    textbook: 5.66667 cm
  q_insulated:
    ask: The rate of heat loss per metre, with the pipe covered out to the critical radius
    textbook: 105.739 W/m
  q_bare:
    ask: The rate of heat loss per metre of the bare pipe
    textbook: 84.823 W/m

mistakes:
  - change:
      r_c: critical_radius_sphere(k, h)
    say: This is the diameter, 2k/h. A cylinder's critical radius is k/h; only for a sphere is it 2k/h.
  - change:
      R_ins: cylinder(r_p, r_p + r_c, k)
      R_o: film(h, 2 * pi * (r_p + r_c))
    say: The critical radius is measured from the axis. It is not the thickness of the covering.
  - change:
      R_o: film(h, 2 * pi * r_p)
    say: The air film lies on the outside of the covering. Use that radius for its area.

figure:
  kind: pipe
  layers:
    - {name: Covering, fill: insulation, labels: [k]}
  faces: ["", r_c]
  inside: [Pipe surface, D, T_pipe]
  outside: [Air, T_air, h]
  flow: out

network: {from: T_pipe, through: [R_ins, R_o], to: T_air}
