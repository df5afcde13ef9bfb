// What certificates and reports share: the page, the letterhead, facts and tables.

#let accent = rgb("#17395c")
#let muted = luma(85)
#let hairline = 0.3pt + luma(190)
#let verdict-colours = (
  pass: rgb("#1a6b3a"),
  conditional_pass: rgb("#8a5a00"),
  conditional_fail: rgb("#b3451a"),
  fail: rgb("#b01e1e"),
)

// Shrinks `body` as far as needed to fit, since a number must be neither cut nor broken.
#let fitted(body) = layout(room => {
  let width = measure(body).width
  if width <= room.width { body } else {
    scale(room.width / width * 100%, reflow: true, box(width: width, body))
  }
})

#let letterhead(laboratory) = if laboratory != none {
  grid(
    columns: (1fr, auto),
    column-gutter: 8mm,
    align: horizon,
    {
      text(15pt, weight: "bold", fill: accent, laboratory.name)
      for line in laboratory.lines { linebreak() + text(9pt, fill: muted, line) }
    },
    if laboratory.logo.len() > 0 {
      let logo(..size) = image(bytes(laboratory.logo), alt: laboratory.name, ..size)
      context if measure(logo(height: 17mm)).width > 55mm { logo(width: 55mm) } else { logo(height: 17mm) }
    },
  )
  v(-1mm)
  line(length: 100%, stroke: 1pt + accent)
}

#let pages(title, reference, laboratory, landscape: false, body) = {
  let issuer = if laboratory == none { "" } else { laboratory.name }
  let name = (title + " " + reference).trim()
  set document(title: name, author: if issuer == "" { () } else { issuer })
  set text(font: "Libertinus Serif", size: 10pt, lang: "en", number-width: "tabular", ligatures: false)
  set par(leading: 0.5em, spacing: 0.9em)
  set page(
    paper: "a4",
    flipped: landscape,
    margin: (x: 18mm, top: 17mm, bottom: 21mm),
    footer: context {
      set text(8.5pt, fill: muted)
      line(length: 100%, stroke: hairline)
      v(-1mm)
      grid(
        columns: (1fr, auto),
        column-gutter: 6mm,
        (issuer, name).filter(part => part != "").join(" · "),
        [Page #counter(page).display() of #counter(page).final().first()],
      )
    },
  )
  show heading: set text(fill: accent)
  show heading.where(level: 1): set text(12pt)
  show heading.where(level: 1): set block(above: 5mm, below: 2.5mm)
  show heading.where(level: 2): set text(10.5pt)
  show heading.where(level: 2): set block(above: 5mm, below: 2mm)
  // Lets a very long word, such as a hash, wrap instead of leaving the page.
  show regex("\S{33,}"): word => word.text.clusters().map(box).join()

  letterhead(laboratory)
  block(above: 6mm, below: 5mm, grid(
    columns: (auto, 1fr),
    column-gutter: 8mm,
    align: (bottom + left, bottom + right),
    text(22pt, fill: accent, title), text(14pt, weight: "bold", reference),
  ))
  body
}

#let facts(pairs, width: 25mm) = grid(
  columns: (width, 1fr),
  column-gutter: 2mm,
  row-gutter: 2.3mm,
  ..pairs.map(((name, value)) => (text(fill: muted, name), value)).flatten(),
)

#let ruled(header, cells, ..options) = table(
  stroke: (_, row) => (bottom: if row == 0 { 0.6pt + accent } else { hairline }),
  fill: (_, row) => if row == 0 { accent.lighten(92%) },
  inset: (x: 1.3mm, y: 1.4mm),
  ..options,
  table.header(..header.map(cell => text(weight: "bold", fill: accent, cell))),
  ..cells.map(table.cell.with(breakable: false)),
)
