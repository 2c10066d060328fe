student: s08
answers:
  furnace-wall:
    Q: 5486 W
  black-radiator:
    q: 965.9 W/m2
  house-wall:
    q: 50.78 W/m2
    Q: 1280 W
    T_i: 16.4 °C
    T_o: -0.4 °C
  insulated-steam-pipe:
    q_L: 44.72 W/m
    dT_pipe: 0.02374 °C
    dT_ins: 241.7 °C
  roof-at-night:
    Q: 20400 W
    T_i: 9.4 °C
    T_o: -12.3 °C
    cost: $10.86
