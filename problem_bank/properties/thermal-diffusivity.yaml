format: 1
id: thermal-diffusivity
title: Thermal diffusivity of a metal
source: The values are this bank's own.

statement: |
  A sample of a copper-based metal is found to have a thermal conductivity of {k=}, a density of {rho=}
  and a specific heat of {c_p=}.

givens:
  k:   {textbook: 401 W/(m*K), from: 50, to: 400, step: 1}
  rho: {textbook: 8933 kg/m^3, from: 8400, to: 8940, step: 10}
  c_p: {textbook: 385 J/(kg*K), from: 370, to: 420, step: 1}

steps:
  rho_c:
    is: rho * c_p
    unit: J/(m^3*K)
    symbol: C
    why: This is the heat that warms one cubic metre by one degree.
  alpha:
    is: k / rho_c
    unit: m^2/s
    why: The diffusivity compares how well the metal conducts heat with how much it stores.

parts:
  rho_c:
    ask: The heat capacity per unit volume
    textbook: 3.4392e+06 J/(m^3*K)
  alpha:
    ask: The thermal diffusivity
    textbook: 0.000116597 m^2/s

mistakes:
  - change:
      alpha: k * c_p / rho
    say: Both the density and the specific heat belong in the denominator. Put brackets round their product.
  - change:
      alpha: rho_c / k
    say: The ratio is upside down. The diffusivity is the conductivity over the heat capacity per unit volume.
