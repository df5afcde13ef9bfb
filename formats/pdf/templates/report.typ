#import "style.typ": facts, muted, pages, ruled

#let data = json(bytes(sys.inputs.data))
#show: pages.with(data.title, data.reference, data.laboratory, landscape: data.landscape)

#let report-table(content) = {
  set text(if content.columns.len() > 8 { 8pt } else { 9pt })
  // The column with the longest text takes the room that the others leave, if they leave any.
  let lengths = content.columns.enumerate().map(((index, name)) => {
    content.rows.fold(name.len(), (longest, row) => calc.max(longest, row.at(index).len()))
  })
  let long = calc.min(30, calc.max(..lengths))
  let crowded = lengths.sum() + 3 * lengths.len() > if data.landscape { 160 } else { 105 }
  ruled(
    content.columns,
    content.rows.flatten(),
    columns: lengths.map(length => if length >= long and not crowded { calc.sqrt(length) * 1fr } else { auto }),
    align: content.numeric.map(numeric => if numeric { right } else { left }),
  )
}

#facts(data.facts, width: 40mm)

#for section in data.sections {
  if section.title != "" { heading(section.title) }
  if section.text != "" { par(section.text) }
  if section.facts.len() > 0 { facts(section.facts, width: 40mm) }
  if section.table != none {
    if section.table.rows.len() == 0 { par(text(fill: muted)[None.]) } else { report-table(section.table) }
  }
}
