#import "style.typ": fitted

#let data = json(bytes(sys.inputs.data))
#let (width, height) = data.layout.label.map(size => size * 1mm)
#let (across, down) = data.layout.count

#set document(title: "Instrument labels")
#set page(width: data.layout.page.first() * 1mm, height: data.layout.page.last() * 1mm, margin: 0mm)
#set text(font: "Libertinus Serif", size: 8pt, number-width: "tabular", ligatures: false)

#let shortened(words) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > 40 { letters.slice(0, 39).join() + "…" } else { letters.join(default: "") }
}

#let sticker(label) = if label != none {
  let side = calc.min(height - 1mm, 26mm)
  let lines = (
    text(12pt, weight: "bold", label.tag),
    if label.description != "" { shortened(label.description) },
    ..label.facts.map(((name, value)) => [#name #if name == "Due" { strong(value) } else { value }]),
    if label.note != "" { strong(label.note) },
    if label.laboratory != "" { text(7pt, shortened(label.laboratory)) },
  ).filter(line => line != none)
  let spacing = calc.min(1.4mm, (height - 4.5mm) / lines.len() - 1.85mm)
  grid(
    columns: (side, 1fr),
    rows: height,
    align: horizon + left,
    image(bytes(label.code), format: "svg", width: side, alt: "QR code"),
    pad(right: 2.5mm, stack(spacing: spacing, ..lines.map(fitted))),
  )
}

#for sheet in data.labels.chunks(across * down) {
  page(place(center + horizon, grid(
    columns: (width,) * across,
    rows: (height,) * down,
    column-gutter: data.layout.column_gap * 1mm,
    ..sheet.map(sticker),
  )))
}
