{% include "style.typ" %}
#set document(title: {{ page.title | string }}, date: none)
#let footer = soft(split[{{ page.subtitle }}][#context counter(page).display()])
{% if has_boxes %}
// The page's code is drawn into this corner afterwards.
#set page(margin: (bottom: 3.1cm), footer: pad(right: 2.1cm, footer), footer-descent: 1.6cm)
{% else %}
#set page(footer: footer)
{% endif %}
#split(text(size: 18pt, strong[{{ page.title }}]), text(size: 15pt, strong[{{ page.headline }}]))
#soft[{{ page.subtitle }}]
#line(length: 100%, stroke: 1.5pt)
{% if page.notes %}
#block(width: 100%, inset: 8pt, radius: 4pt, fill: rgb("#f4f6f8"), text(size: 10pt)[
{% for note in page.notes %}
{{ note }}

{% endfor %}
])
{% endif %}
{% for problem in page.problems %}
#block(above: 1.8em, breakable: {{ ("true" if problem.solution or problem.parts | length > 8 or problem.statement | length > 3 else "false") | safe }})[
#block(sticky: true, split(heading[{{ problem.number }}{{ ". " }}{{ problem.title }}], soft[{{ problem.points }}]))
{% for paragraph in problem.statement %}
{{ paragraph }}

{% endfor %}
{% if problem.figure %}
#drawing({{ problem.figure | picture }})
{% endif %}
{% for part in problem.parts %}
#block(breakable: false, {{ ("below: 15pt, " if has_boxes else "") | safe }}grid(columns: (2em, 1fr), strong[{{ part.label }}], [
{{ part.ask }} \ #soft[{{ part.terms }}]
{% if has_boxes %}
#answer-box({{ part.label | string }})
{% endif %}
{% if part.mark %}
#mark({{ part.mark.verdict | string }}, {{ part.mark.word | string }}, {{ part.mark.points | string }})[
{% if part.mark.given %}#soft[You typed] #raw({{ part.mark.given | string }}) #h(1em) {% endif %}
{% if part.mark.read_as %}#soft[Read as] {{ part.mark.read_as }} #h(1em) {% endif %}
{% if part.answer %}#soft[Answer] {{ part.answer }}{% endif %}

{% if part.mark.found %}

#soft[{{ "Found in " ~ part.mark.found ~ (": " ~ part.mark.line if part.mark.line else "") }}]
{% endif %}

{% for note in part.mark.notes %}

{{ note }}
{% endfor %}
]
{% endif %}
]))
{% endfor %}
{% if problem.solution %}
#block(sticky: true, strong[Worked solution])
#enum(tight: false, spacing: 1em,
{% for _, why, working in problem.solution %}
block(breakable: false)[{{ why }} #block(above: 0.7em, par(leading: 0.8em, text(top-edge: "bounds", bottom-edge: "bounds")[{{ working }}]))],
{% endfor %}
)
{% for svg, caption in problem.diagrams %}
#block(breakable: false, width: 100%)[#drawing({{ svg | picture }}) #align(center, soft[{{ caption }}])]
{% endfor %}
{% endif %}
]
{% endfor %}
