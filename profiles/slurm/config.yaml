# snakemake --profile profiles/slurm --configfile workflow/config/large.yaml
# Rules declare their own threads, memory and run time. For an account or a partition, add
# --default-resources runtime=10 slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
retries: 1
