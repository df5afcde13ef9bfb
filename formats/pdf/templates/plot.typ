// Draws the geometry of error_plot.py. Shapes differ as well as colours, for black-and-white copies.
#import "style.typ": accent, hairline, muted, verdict-colours

#let tolerance-stroke = 0.8pt + luma(40)
#let acceptance-stroke = (paint: accent.lighten(20%), thickness: 0.6pt, dash: (2pt, 1.5pt))
#let zone = rgb("#edf4ee")

#let marker(verdict, size) = {
  let colour = verdict-colours.at(verdict)
  let fill = if verdict.starts-with("conditional") { white } else { colour }
  if not verdict.ends-with("fail") { circle(width: size, fill: fill, stroke: 0.5pt + colour) } else {
    rect(width: size, height: size, fill: fill, stroke: 0.5pt + colour)
  }
}

#let error-plot(plot) = block(breakable: false, above: 3mm, below: 0mm, layout(room => {
  set text(7.5pt, fill: muted)
  let margin = calc.max(14mm, 6mm + calc.max(..plot.y_ticks.map(tick => measure(tick.last()).width)))
  let (width, height) = (room.width - margin, 36mm)
  let slot = width / plot.marks.len()
  let size = calc.min(1.7mm, calc.max(0.6mm, slot * 0.7))
  let y(level) = (1 - level) * height
  let at(x, y, body) = place(top + left, dx: margin + x, dy: y, body)
  let centred(x, y, body) = at(x - 30mm, y, box(width: 60mm, align(center, body)))

  // One path for each limit, so that its dashes run on across neighbouring points.
  let limit-line(name, stroke) = {
    let (steps, joined) = ((), false)
    for (index, mark) in plot.marks.enumerate() {
      if name in mark {
        let level = y(mark.at(name))
        steps.push((if joined { curve.line } else { curve.move })((index * slot, level)))
        steps.push(curve.line(((index + 1) * slot, level)))
      }
      joined = name in mark
    }
    if steps.len() > 0 { at(0mm, 0mm, curve(stroke: stroke, ..steps)) }
  }

  let below = if plot.x_ticks.any(tick => "\n" in tick.last()) { 8mm } else { 5mm }
  box(width: 100%, height: height + below + 3mm, {
    let edge(name, open) = plot.marks.enumerate().map(((index, mark)) => {
      let level = y(mark.at(name, default: open))
      ((index * slot, level), ((index + 1) * slot, level))
    }).join()
    if plot.marks.all(mark => "upper" in mark or "lower" in mark) {
      at(0mm, 0mm, polygon(fill: zone, ..edge("upper", 1), ..edge("lower", 0).rev()))
    }
    for (level, label) in plot.y_ticks {
      at(0mm, y(level), line(length: width, stroke: hairline))
      at(-margin, y(level) - 1mm, box(width: margin - 1.2mm, align(right, label)))
    }
    at(0mm, y(plot.zero), line(length: width, stroke: 0.5pt + luma(130)))
    at(0mm, 0mm, rect(width: width, height: height, stroke: 0.4pt + luma(130)))
    for side in ("lower", "upper") {
      limit-line(side, tolerance-stroke)
      limit-line("acceptance_" + side, acceptance-stroke)
    }
    for (index, mark) in plot.marks.enumerate() {
      let x = (index + 0.5) * slot
      if "error" not in mark {
        centred(x, 0.6mm, text(weight: "bold", fill: verdict-colours.fail)[OL])
        continue
      }
      let stroke = calc.min(0.7pt, slot / 5) + verdict-colours.at(mark.verdict)
      at(x, y(mark.high), line(angle: 90deg, length: y(mark.low) - y(mark.high), stroke: stroke))
      if slot > 2mm {
        for end in (mark.low, mark.high) { at(x - size / 2, y(end), line(length: size, stroke: stroke)) }
      }
      at(x - size / 2, y(mark.error) - size / 2, marker(mark.verdict, size))
    }
    for (index, label) in plot.x_ticks { centred((index + 0.5) * slot, height + 1.3mm, label) }
    centred(width / 2, height + below, plot.x_title)
    at(-margin, 0mm, rotate(-90deg, reflow: true, box(width: height, align(center, plot.y_title))))
  })
}))

#let legend = {
  let sample(stroke) = box(baseline: -0.7mm, line(length: 6mm, stroke: stroke))
  let dot(verdict) = box(marker(verdict, 1.6mm))
  [#sample(tolerance-stroke) tolerance, #sample(acceptance-stroke) acceptance limit, #dot("pass") pass,
    #dot("conditional_pass") conditional pass, #dot("conditional_fail") conditional fail, #dot("fail") fail.
    Bars show ±_U_.]
}
