title: Homework 1
problems: [beam-deflection, {pick: 1, from: [hollow-sphere, house-wall], points: 2, tolerance: 2%}]
format: 1
bank: mine
tries: 3
due: 2026-01-01 12:00
timezone: UTC
late: {penalty: 50%, per: once}
