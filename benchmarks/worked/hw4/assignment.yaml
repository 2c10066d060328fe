format: 1
title: Homework 4
problems: [oven-wall-unknown-k, iced-water-tank, thermal-diffusivity]
self_check: none
