// Figures and tables.

#import "run.typ": run

#let plot(name, caption) = figure(
  image("figures/" + name + ".pdf"),
  caption: caption,
  placement: auto,
)

// A formula in a result file is plain text, which must not break across lines.
#let unbroken(words) = {
  let formula = regex("[OΩΘ]\(([^()]|\([^()]*\))*\)\S*|\S+( [=≤≥≫<>+−±×] \S+)+|[≤≥≈] \S+|\S*[/√]\S*")
  let formulas = words.matches(formula).map(found => box(found.text))
  words.split(formula).zip(formulas + (none,)).flatten().join()
}

#let ruled(columns, header, rows) = {
  set text(size: 9pt)
  set par(justify: false, leading: 0.5em)
  table(
    columns: columns,
    align: left,
    stroke: none,
    inset: (x: 4pt, y: 2.7pt),
    table.header(table.hline(stroke: 0.7pt), ..header.map(strong), table.hline(stroke: 0.4pt)),
    ..rows.flatten(),
    table.hline(stroke: 0.7pt),
  )
}

// Chosen columns of a file of tables/, as pairs of a key and a heading.
#let tabulated(name, columns, caption, keep: row => true) = figure(
  ruled(
    columns.len(),
    columns.map(array.last),
    run.tables.at(name).filter(keep).map(row => columns.map(((key, _)) => unbroken(row.at(key)))),
  ),
  caption: caption,
  placement: auto,
)

#let examples = yaml("examples.yaml")

// A schedule of examples.yaml, with a row for each service and a column for each step.
#let timetable(market, uses) = {
  let colours = (rgb("#0b4f8a"), rgb("#a8480a"))
  let steps = range(market.horizon)
  let cell(service, step) = {
    for (agent, taken) in uses.enumerate() {
      for start in taken.at(service) {
        if step == start {
          return grid.cell(fill: colours.at(agent), text(fill: white, weight: "bold")[#agent])
        } else if start < step and step < start + market.delays.at(agent).at(service) {
          return grid.cell(fill: colours.at(agent).lighten(75%))[]
        }
      }
    }
    grid.cell(fill: luma(246))[]
  }
  set text(size: 9pt)
  grid(
    columns: (auto,) + (1.45em,) * market.horizon,
    rows: 1.35em,
    gutter: 1pt,
    align: center + horizon,
    [step], ..steps.map(str),
    ..range(uses.first().len())
      .map(service => ([service #service#h(0.4em)], steps.map(step => cell(service, step))))
      .flatten(),
  )
}
