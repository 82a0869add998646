#import "style.typ": *

// A claim's name, with our own claim's verdict unless it is reproduced.
#let named(row) = {
  raw(row.claim)
  if row.certificate != "" [†]
  if row.source == "ours" and row.verdict != "reproduced" [ (#row.verdict)]
}
#let tested(entry) = run.claims.filter(row => row.claim in entry.claims).map(named).join(", ")
#let checked(entry) = entry.coq.map(raw).join(", ") + if entry.remark != "" [ (#entry.remark)]

#let theorems = run.results.values().filter(entry => entry.kind == "Theorem")
#let in-coq = theorems.filter(entry => entry.coq != ())
#let on-paper = theorems.filter(entry => entry.coq == () and entry.claims != ())
#let untested = theorems.filter(entry => entry.coq == () and entry.claims == ())
#let listed = theorems.map(entry => entry.claims).flatten()
#let others = run.claims.filter(row => row.source == "ours" and row.claim not in listed)

= Evidence and limits <limits>

Coq checks theorems (@evidence) about a small executable model, with rational rewards
and finite lotteries, and no axioms. Our Python library is tested against that model, and is not itself proved.
Experiments cannot prove a bound, and a certificate covers only finitely many members of a
family. Our searches may have missed worse cases. The report, which `make reproduce` rebuilds with
this article (seed #run.seed), says where each search looked.

Our verdicts are on our readings of the paper. Its authors may have meant something else, and we
would welcome their corrections. Our typical markets are synthetic.
We leave open the best constants, and whether one mechanism is both
optimal in rate and good on typical markets.

#figure(
  ruled(
    (auto, 1fr, auto),
    ([], [Checked in Coq], [Tested by]),
    (
      ..in-coq.map(entry => (entry.number, checked(entry), tested(entry))),
      table.hline(stroke: 0.4pt),
      table.cell(colspan: 3)[
        *Tested, but not checked in Coq:* #on-paper.map(entry => [#entry.number by #tested(entry)]).join("; ").
        *Neither:* #untested.map(entry => entry.number).join(", ").
        #if others != () [*Other claims of ours:* #others.map(named).join(", ").]
      ],
    ),
  ),
  caption: [
    The evidence for each theorem. Brackets say where Coq's statement falls short of ours. Experiments are named
    as in the report, and † marks a verified certificate. Our own claims were reproduced unless marked.
  ],
) <evidence>
