# A killed run resumes by itself. The Snakefile takes a lock that cannot outlive the run.
rerun-incomplete: true
nolock: true
show-failed-logs: true
scheduler: greedy
# Stand-ins are written while the DAG is built, so a listing of their folder would go stale.
max-inventory-time: 0
# The checksums in .snakemake/ may speak of other files, as after an archive is unpacked.
max-checksum-file-size: 0
# What a rule gets unless it asks for more. Each job uses one thread.
default-resources:
  mem_mb: 1000
  runtime: 10
