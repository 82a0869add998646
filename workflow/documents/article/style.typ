// The look of the pages, and the numbered results.

#import "exhibits.typ": *
#import "run.typ": *

#let DD = $tilde(D)$
#let OPT = $"OPT"$

#let author = "The sbm contributors"

#let article(title, body) = {
  set document(title: title, author: author, date: none)
  set page(paper: "a4", margin: (x: 2.5cm, y: 2.3cm), numbering: "1")
  set text(font: "Libertinus Serif", size: 10.5pt, lang: "en", region: "gb")
  set par(justify: true, leading: 0.58em, spacing: 0.95em)
  set heading(numbering: "1.1")
  set list(indent: 0.6em)
  set enum(numbering: "(a)", indent: 0.6em)
  set place(clearance: 1.3em)
  show math.equation.where(block: false): set math.frac(style: "horizontal")
  show math.equation.where(block: false): set math.lr(size: 1em)
  show math.equation.where(block: false): box
  show heading: it => block(above: 1.4em, below: 0.8em, sticky: true, {
    if it.numbering != none { counter(heading).display(it.numbering) + h(0.8em) }
    it.body
  })
  show heading.where(level: 1): set text(size: 12pt)
  show heading.where(level: 2): set text(size: 10.5pt)
  show math.equation: set text(size: 0.95em)
  // As two characters of text, it would be copied from the PDF twice.
  show "D̃": DD
  show raw: set text(size: 8.3pt)
  // A result of the other document has no element here.
  show ref: it => if it.element == none and str(it.target) in run.results {
    run.results.at(str(it.target)).title
  } else { it }
  show ref: set text(fill: rgb("#0b4f8a"))
  show link: set text(fill: rgb("#0b4f8a"))
  show figure.where(kind: table): set figure.caption(position: top)
  show figure.caption: it => block(width: 100%, align(left, {
    set text(size: 9pt)
    [*#it.supplement #context it.counter.display(it.numbering).* #it.body]
  }))
  show figure.where(kind: "result"): it => block(
    width: 100%,
    inset: (left: 8pt, y: 3pt),
    stroke: (left: 1.2pt + luma(170)),
    align(left)[
      *#it.supplement #context it.counter.display(it.numbering)*#if it.caption != none [
        (#it.caption.body)]*.* #it.body
    ],
  )
  align(center, {
    block(width: 85%, par(justify: false, text(size: 16pt, weight: "bold", title)))
    v(0.4em)
    text(size: 11pt, author)
    parbreak()
    text(size: 9pt)[
      Written for sbm #run.version. This work is not peer reviewed, and the authors of the paper have
      not been consulted.
    ]
  })
  notices
  body
}

// An equation that the text refers to. Its letter keeps it apart from the paper's equations.
#let numbered(equation, series: "P") = math.equation(
  equation.body,
  block: true,
  numbering: number => "(" + series + str(number) + ")",
  supplement: none,
)

// A result of results.yaml. One that is withheld keeps its number.
#let result(key, body) = {
  let entry = run.results.at(key)
  let shown = hold(..entry.rests_on)
  [#figure(
    if shown { given(label("statement-of-" + key), body) } else [_Withheld, since this run's verdicts do not bear it out._],
    caption: if shown { entry.name },
    kind: "result",
    supplement: entry.kind,
    numbering: _ => entry.number,
  )#label(key)]
}

// The closing square is tied to the last word, so that it never has a line to itself.
#let proof(key, body) = given(label("proof-of-" + key), ..run.results.at(key).rests_on)[
  #let parts = body.at("children", default: (body,))
  #if parts.last() == [ ] { parts = parts.slice(0, -1) }

  *Proof of #ref(label(key)).* #parts.join()~~#sym.wj#h(1fr)#sym.wj#box($square$)

]

#let references = {
  set text(size: 9pt)
  bibliography("references.yaml", title: "References", style: "ieee")
}
