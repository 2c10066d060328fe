format: 1
title: Homework 2
problems: [series-parallel-wall, grey-surface, hollow-sphere]
self_check: none
