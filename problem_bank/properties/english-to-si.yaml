format: 1
id: english-to-si
title: From English units to SI
source: The values are this bank's own.

statement: |
  A data sheet for a heat exchanger gives a thermal conductivity of {k=}, a heat transfer coefficient of
  {h=}, an inlet temperature of {T=} and a temperature rise of {dT=}. Convert each to the unit named.

  Use 1 Btu = 1055.06 J and 1 ft = 0.3048 m. A change of 1 °C is a change of 1.8 °F, and 0 °C is 32 °F.

givens:
  k:  {textbook: 26 Btu/(hour*ft*delta_degF), from: 8, to: 130, step: 0.5}
  h:  {textbook: 12 Btu/(hour*ft^2*delta_degF), from: 4, to: 90, step: 0.5}
  T:  {textbook: 350 degF, from: 140, to: 650, step: 2}
  dT: {textbook: 90 delta_degF, from: 20, to: 180, step: 1}

steps:
  k_si:
    is: k
    unit: W/(m*K)
    why: >-
      One Btu/(h·ft·°F) is 1055.06 × 1.8 / (3600 × 0.3048) = 1.7307 W/(m·K). The degree here is a
      difference.
  h_si:
    is: h
    unit: W/(m^2*K)
    why: One Btu/(h·ft²·°F) is 1055.06 × 1.8 / (3600 × 0.3048²) = 5.6783 W/(m²·K).
  T_si:
    is: T
    unit: degC
    why: For a temperature, subtract 32 and then divide by 1.8.
  dT_si:
    is: dT
    unit: delta_degC
    why: For a temperature difference, only divide by 1.8. The 32 cancels.

parts:
  k_si:
    ask: The thermal conductivity
    demand_unit: true
    textbook: 44.9991 W/(m*K)
  h_si:
    ask: The heat transfer coefficient
    demand_unit: true
    textbook: 68.1392 W/(m^2*K)
  T_si:
    ask: The inlet temperature
    demand_unit: true
    textbook: 176.667 degC
  dT_si:
    ask: The temperature rise
    demand_unit: true
    textbook: 50 delta_degC

mistakes:
  - change:
      dT_si: dT - '32 delta_degF'
    say: A temperature difference converts without the 32. Only divide by 1.8.
  - change:
      T_si: T + '32 delta_degF'
    say: A temperature needs the offset too. Subtract 32 before you divide by 1.8.
  - change:
      k_si: k / 1.8
      h_si: h / 1.8
    say: The degree in the denominator needs converting too. One kelvin is 1.8 °F.
