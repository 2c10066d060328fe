format: 1
title: Homework 3
problems: [house-wall, water-tube, black-plates]
self_check: none
