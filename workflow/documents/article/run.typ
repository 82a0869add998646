// This run's results. They arrive as strings, so no name or number is ever read as markup.

#let run = json("results.json")

// Whether each of these claims has the verdict that the text was written for.
#let hold(..claims) = claims.pos().all(id => run.as_written.at(id, default: false))

// A quote from the text.md of a claim or a section. It is lacking if it is empty, or if its claim has
// another verdict.
#let lacking = metadata("lacking")
#let measured(part, name) = {
  let quote = run.quotes.at(part, default: (:)).at(name, default: "")
  if quote != "" and run.as_written.at(part, default: true) { quote } else { lacking }
}

#let complete(it) = if type(it) == array { it.all(complete) } else if type(it) == content {
  it != lacking and it.fields().values().all(complete)
} else { true }

// Every passage that rests on a verdict or quotes a number goes inside this, after its label and the
// claims that it rests on. It is left out unless they hold and it lacks no quote. The tests find it by
// its label.
#let given(name, ..arguments, when: true) = {
  let (..claims, body) = arguments.pos()
  if when and hold(..claims) and complete(body) [#metadata(str(name))<passage>#body] else [
    #metadata(str(name))<left-out>
  ]
}

// What stands in a section for each of its claims whose verdict is another.
#let otherwise(..claims) = for row in run.claims {
  if row.claim in claims.pos() and not hold(row.claim) [

    *#row.title: #row.verdict in this run.* The claim is: #row.statement #row.measured

  ]
}

// Whether this run compares the mechanisms that the text names, and bears out the one that it advises.
#let compared = run.config == none or "compare" not in run.config.changed
#let advised = compared and hold(..run.results.quota.rests_on) and measured("advice", "advised") == "quota_rsd"

#let notice(body) = block(width: 100%, inset: 7pt, stroke: 0.6pt, par(justify: false, body))

#let notices = {
  if run.config != none {
    given(<other-config>, notice[
      *Not the default run.* This copy was made by the config "#run.config.name", which differs from
      the default in: #run.config.changed.join(", "). Its numbers are that run's.
    ])
  }
  let differing = run.claims.filter(row => row.claim in run.as_written and not hold(row.claim))
  given(<other-verdicts>, when: differing.len() > 0, notice[
    *Other verdicts.* The text was written for other verdicts than this run gives to:
    #differing.map(row => row.title + " (" + row.verdict + ")").join("; "). Whatever rests on those
    is left out, and the measurements stand in its place.
  ])
}
