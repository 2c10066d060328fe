format: 1
id: nitrogen-sphere
title: Boil-off from a sphere of liquid nitrogen

statement: |
  A thin-walled metal sphere with a diameter of {D=} holds liquid nitrogen at {T_in=}. It is covered
  with evacuated powder insulation, {t=} thick, with a thermal conductivity of {k=}. The surrounding air
  is at {T_air=}, and the heat transfer coefficient outside is {h=}. The liquid has a latent heat of
  vaporisation of {h_fg=} and a density of {rho=}, and the vapour is vented. Ignore the resistances of
  the metal wall and of the liquid's film. The heat flow is steady and radial.

givens:
  T_in:  {textbook: 77 K}
  T_air: {textbook: 300 K, from: 280, to: 310, step: 1}
  D:     {textbook: 0.5 m, from: 0.35, to: 1, step: 0.01}
  t:     {textbook: 25 mm, from: 15, to: 50, step: 1}
  k:     {textbook: 0.0017 W/(m*K), from: 0.0012, to: 0.0024, step: 0.0001}
  h:     {textbook: 20 W/(m^2*K), from: 8, to: 25, step: 1}
  h_fg:  {textbook: 200000 J/kg}
  rho:   {textbook: 804 kg/m^3}

steps:
  r_i:
    is: D / 2
    unit: m
    why: The insulation starts at the sphere's radius.
  r_o:
    is: r_i + t
    unit: m
    why: It adds its thickness to the radius.
  R_ins:
    is: sphere(r_i, r_o, k)
    unit: K/W
    name: the insulation
    why: The insulation is a spherical shell.
  R_o:
    is: film(h, 4 * pi * r_o^2)
    unit: K/W
    name: the air film
    why: The air film adds very little.
  Q:
    is: (T_air - T_in) / series(R_ins, R_o)
    unit: W
    why: The two resistances are in series.
  boil_off:
    is: Q / (h_fg * rho)
    unit: L/day
    symbol: V
    why: The heat gain over the latent heat is the mass boiled. Divide by the density for its volume.

parts:
  Q:
    ask: The rate at which the nitrogen gains heat
    textbook: 13.0604 W
  boil_off:
    ask: The volume of liquid lost per day
    textbook: 7.01752 L/day

mistakes:
  - change:
      R_ins: slab(t, k, 4 * pi * r_i^2)
    say: >-
      This treats the insulation as a plane layer. Its area grows with the radius, so use the formula for
      a spherical shell.
  - change:
      r_o: r_i + t / 2
    say: The insulation adds its thickness to the radius, and so twice its thickness to the diameter.
  - change:
      rho: "'1000 kg/m^3'"
    say: This is the mass lost, in kilograms a day. Divide by the density of the liquid for the volume.

figure:
  kind: sphere
  layers:
    - {name: Thin metal wall, fill: metal, labels: [D]}
    - {name: Insulation, size: t, fill: insulation, labels: [t, k]}
  inside: [Liquid nitrogen, T_in]
  outside: [Air, T_air, h]
  flow: in

network: {from: T_in, through: [R_ins, R_o], to: T_air}
