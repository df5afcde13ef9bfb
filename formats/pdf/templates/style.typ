// What certificates and reports share: the page, the letterhead, facts and tables.

#let accent = rgb("#17395c")
#let muted = luma(85)
#let hairline = 0.3pt + luma(190)
#let verdict-colours = (
  pass: rgb("#1a6b3a"),
  not_judged: accent,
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
    columns: if reference == "" { (1fr, 0mm) } else { (1fr, 1fr) },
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

// The caption repeats with the header, so that a page taken alone says what its figures are.
#let ruled(header, cells, caption: none, ..options) = {
  let heading-cell(cell) = table.cell(
    fill: accent.lighten(92%),
    stroke: (bottom: 0.6pt + accent),
    text(weight: "bold", fill: accent, cell),
  )
  let captions = if caption == none { () } else {
    (table.cell(colspan: header.len(), align: left, stroke: none, text(8.5pt, fill: muted, caption)),)
  }
  table(
    stroke: (_, _) => (bottom: hairline),
    inset: (x: 1.3mm, y: 1.4mm),
    ..options,
    table.header(..captions, ..header.map(heading-cell)),
    // A row stays on one page, unless its text might not fit on any.
    ..cells.chunks(header.len()).map(row => {
      let long = row.any(cell => type(cell) == str and (cell.len() > 300 or "\n" in cell))
      row.map(table.cell.with(breakable: long))
    }).flatten(),
  )
}
