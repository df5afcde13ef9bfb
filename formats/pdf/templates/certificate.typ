#import "style.typ": accent, facts, fitted, hairline, muted, pages, ruled, verdict-colours
#import "plot.typ": error-plot, legend

#let data = json(bytes(sys.inputs.data))
#show: pages.with("Calibration certificate", data.number, data.laboratory)

#pdf.attach(
  "certificate.xml",
  bytes(sys.inputs.attachment),
  relationship: "alternative",
  mime-type: "application/xml",
  description: "Digital Calibration Certificate (DCC)",
)

#let outcome-box(outcome) = {
  let colour = verdict-colours.at(outcome.verdict)
  block(width: 100%, inset: (x: 4mm, y: 3mm), fill: colour.lighten(93%), stroke: (left: 2.5pt + colour), {
    text(fill: muted, outcome.title)
    h(2.5mm)
    text(14pt, weight: "bold", fill: colour, outcome.label)
    h(1fr)
    [ ]
    box(text(9pt, fill: muted, outcome.detail))
  })
}

#let with-verdict(results, row, verdict) = row.zip(results.columns).map(((cell, column)) => {
  if column.name != "Result" { cell } else {
    text(weight: "bold", fill: verdict-colours.at(verdict, default: muted), cell)
  }
})

// Words wrap in the columns that have room to spare, and figures keep to the right.
#let detail-table(phase, details) = block(breakable: details.long, above: 3mm, {
  set text(9pt)
  ruled(
    details.columns.map(column => {
      column.name
      if column.unit != "" { linebreak() + text(weight: "regular", column.unit) }
    }),
    details.rows.zip(details.verdicts).map(((row, verdict)) => with-verdict(details, row, verdict)).flatten(),
    inset: (x, _) => (left: if x == 0 { 1.3mm } else { 2.5mm }, right: 1.3mm, y: 1.4mm),
    caption: phase + " · " + details.title,
    columns: details.columns.map(column => if column.wide { 1fr } else { auto }),
    align: details.columns.map(column => if column.words { left } else { right }),
  )
})

#let result-table(caption, results) = layout(room => {
  let header = results.columns.map(column => {
    if column.name in ("U", "k") { emph(column.name) } else { column.name }
    linebreak()
    text(weight: "regular", column.unit)
  })
  let rows = results.rows.zip(results.verdicts).map(((row, verdict)) => with-verdict(results, row, verdict))
  // Columns are as wide as their longest text. Where that is too wide, the type shrinks; numbers never wrap.
  let widths = results.columns.enumerate().map(((index, column)) => {
    let shapes = results.rows.map(row => row.at(index).replace(regex("[0-9]"), "0")).dedup()
    let weight = if column.name == "Result" { "bold" } else { "regular" }
    let widest = calc.max(..shapes.map(shape => measure(text(9pt, weight: weight, shape)).width))
    let width = calc.max(widest, measure(text(9pt, weight: "bold", header.at(index))).width) + 1.5pt
    if column.name == "Point" { calc.min(width, 26mm) } else { width }
  })
  let free = room.width - 2.6mm * widths.len()
  let factor = calc.min(1, free / widths.sum())
  let spare = (free - widths.sum() * factor) / widths.len()
  set text(9pt * factor)
  ruled(
    header,
    rows.flatten(),
    caption: caption,
    columns: widths.map(width => width * factor + spare + 2.6mm),
    align: results.columns.map(column => if column.name == "Point" { left } else { right }),
  )
})

#if data.amendment != "" {
  block(width: 100%, inset: 2.5mm, stroke: 0.6pt + accent)[*Amendment.* #data.amendment]
}

#grid(columns: (1fr,) * data.outcomes.len(), column-gutter: 4mm, ..data.outcomes.map(outcome-box))

#if data.reservations.len() > 0 {
  block(width: 100%, above: 4mm, inset: 2.5mm, stroke: 0.6pt + accent, facts(data.reservations))
}

#block(above: 5mm, grid(
  columns: (1fr, 1fr),
  column-gutter: 4mm,
  [= Item
    #facts(data.item)],
  [= Calibration
    #facts(data.calibration)],
))

= Method and decision
#facts(data.statements)

= Traceability
#data.traceability

#if data.standards.len() > 0 {
  set text(9pt)
  ruled(
    ("Standard", "Description", "Certificate", "Issued by", "Calibrated", "Due"),
    data.standards.flatten(),
    columns: (2fr, 4fr, 2.4fr, 3fr, 19mm, 19mm),
  )
}

#block(breakable: false, above: 7mm, {
  grid(columns: (1fr, 1fr), gutter: 4mm, ..data.people.map(person => {
    text(9pt, fill: muted, person.role)
    linebreak()
    text(12pt, person.name)
    linebreak()
    text(9pt, fill: muted, person.detail)
  }))
  set text(8.5pt, fill: muted)
  line(length: 100%, stroke: hairline)
  [#data.scope Its data are embedded in this file as a Digital Calibration Certificate (DCC).]
  if data.seal != "" { fitted[Seal #text(7.5pt, font: "DejaVu Sans Mono", data.seal)] }
  [#metadata(none) <front-end>]
})

// The mark is asked for its page. Asking `here()` never settles, since the break moves what asks.
#context if data.has_points and query(<front-end>).any(mark => mark.location().page() == 1) {
  pagebreak(weak: true)
}

#for (index, phase) in data.phases.enumerate() {
  heading(phase.title)
  let explained = data.phases.slice(0, index).any(one => one.groups.len() > 0 and one.judges == phase.judges)
  if phase.groups.len() > 0 and not explained {
    block(sticky: true, text(8.5pt, fill: muted, if phase.judges [
      Error is reading minus nominal. Tolerance and acceptance limits apply to the error. _U_ is the expanded
      uncertainty and _k_ its coverage factor. TUR is the test uncertainty ratio, PFA the probability of a
      false accept, and Conf. the probability that the point conforms. Results were decided before rounding. \
      #legend
    ] else [
      Error is reading minus nominal. _U_ is the expanded uncertainty and _k_ its coverage factor. Bars show ±_U_.
    ]))
  }
  for group in phase.groups {
    if group.title != "" { heading(level: 2, group.title) }
    block(sticky: true, error-plot(group.plot))
    let caption = (phase.title, group.title).filter(part => part != "").join(" · ")
    let long = group.table.rows.len() > 8 or group.table.rows.flatten().any(cell => cell.len() > 60)
    block(breakable: long, result-table(caption, group.table))
    for details in group.tables { detail-table(caption, details) }
  }
  for details in phase.tables { detail-table(phase.title, details) }
}

#align(center, block(above: 5mm, text(8.5pt, fill: muted)[End of certificate]))
