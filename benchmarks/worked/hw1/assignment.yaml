format: 1
title: Homework 1
problems: [hot-plate-cooling, single-pane-window, insulated-steam-pipe]
self_check: none
