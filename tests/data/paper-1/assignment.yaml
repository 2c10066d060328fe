title: Homework 1
problems: [house-wall]
self_check: verdict
