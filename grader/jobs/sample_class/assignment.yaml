format: 1
title: Steady heat transfer 1
problems:
  - furnace-wall
  - black-radiator
  - house-wall
  - insulated-steam-pipe
  - roof-at-night
due: 2026-03-06 17:00
timezone: Europe/London
late: {penalty: 10%, per: day}
