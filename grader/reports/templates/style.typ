#set page(paper: {{ paper | string }}, margin: (x: 2cm, top: 1.6cm, bottom: 1.8cm))
#set text(font: "Libertinus Serif", size: 10.5pt, fill: rgb("#1f2933"), hyphenate: false)
#set par(spacing: 0.9em)
#show heading: set text(size: 12.5pt)
#let soft(body) = text(size: 9.5pt, fill: rgb("#52606d"), body)
#let split(left, right) = grid(columns: (1fr, auto), column-gutter: 1em, align: bottom, left, right)
#let drawing(svg, width) = align(center, image(bytes(svg), format: "svg", width: calc.min(width * 0.62pt, 16cm)))
#let tones = (correct: "#1b6b3a", carried_forward: "#1b6b3a", incorrect: "#a62b1f", blank: "#52606d")
#let mark(verdict, word, points, body) = {
  let tone = rgb(tones.at(verdict, default: "#8a5a00"))
  block(width: 100%, inset: 7pt, above: 6pt, stroke: (left: 2.5pt + tone), fill: tone.lighten(94%), {
    split(text(fill: tone, strong(word)), points)
    body
  })
}
// The link marks the place for a field. The words before it let a printed or flattened copy be read.
#let answer-box(label) = block(above: 11pt, below: 10pt, grid(columns: (7.2em, auto), align: horizon,
  soft("Answer box " + label),
  link("field:" + label, box(width: 9cm, height: 24pt, stroke: 0.6pt + rgb("#52606d"))),
))
