{% include "style.typ" %}
#set document(title: {{ title | string }}, date: none)
#set page(numbering: "1")
#split(text(size: 18pt, strong[{{ title }}]), soft[Not for students])
#line(length: 100%, stroke: 1.5pt)
{% for student, answers in students %}
#block(breakable: false, above: 1.2em)[
#strong[{{ student }}]
#block(above: 0.6em, text(size: 9.5pt, grid(columns: (1fr, 1fr, 1fr, 1fr), row-gutter: 0.55em,
{% for label, answer in answers %}
[#soft[{{ label }}] {{ answer }}],
{% endfor %}
)))
]
{% endfor %}
