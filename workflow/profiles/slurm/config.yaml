# gadid run --profile slurm, after: pip install '.[slurm]'
# Each rule declares its own threads, memory and time. Downloads run where you start the workflow.
executor: slurm
jobs: 50
local-cores: 2
latency-wait: 60
# squeue needs no accounting database.
slurm-status-command: squeue
# To name your account and partition, add to the command:
#   --default-resources slurm_account=ACCOUNT slurm_partition=PARTITION
