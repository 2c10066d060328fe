format: 1
title: TITLE

# `grader list` shows the bank. Each student gets their own numbers.
problems:
  - furnace-wall
  - house-wall
  - insulated-steam-pipe
  # - {id: roof-at-night, points: 8, tolerance: 2%}
  # - {pick: 1, from: [black-radiator, black-plates]}

# Everything below is optional.
# bank: my-problems          # a folder of your own problems
# due: 2027-03-04 17:00
# timezone: Europe/London
# late: {penalty: 10%, per: day}
# counts: last               # last, first or best, of several answers to a part
# solutions: show            # or hold, to keep worked solutions out of the feedback
# self_check: verdict        # or form, or none
# hand_in: Upload it to the course page.
# decimal: point             # or comma
