#!/bin/sh
# Given the compiled .v files, fails unless all that they state is proved, with nothing assumed.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# An aborted proof compiles, and leaves no theorem. So ask Coq for each one by name.
modules=
count=0
for file in "$@"; do
  module=SBM.$(echo "${file%.v}" | tr / .)
  modules="$modules $module"
  echo "Require $module."
  for name in $(sed -nE "s/^ *(Theorem|Example) +([A-Za-z0-9_']+).*/\2/p" "$file"); do
    echo "Definition result_$((count += 1)) := @$module.$name."
  done
done >"$scratch/Audit.v"
coqc -q -Q . SBM "$scratch/Audit.v"

# The independent checker lists every axiom, admitted proof and disabled check, in any lemma.
# It also names the logic, which must be the default. Coq 8.20 added the line on rewrite rules.
harmless=': <none>|^\* Theory: (Set is predicative|Rewrite rules are not allowed)'
coqchk -silent -o -Q . SBM $modules >"$scratch/summary" 2>&1 || failed=yes
if [ "${failed-}" ] || ! grep -q '^\* Axioms: <none>' "$scratch/summary" ||
  grep '^\* ' "$scratch/summary" | grep -Eqv "$harmless"; then
  cat "$scratch/summary" >&2
  echo "coqchk did not find every proof complete and free of assumptions." >&2
  exit 1
fi
echo "Theorems and examples proved, and rechecked by coqchk without axioms: $count"
