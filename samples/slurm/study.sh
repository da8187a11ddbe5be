#!/usr/bin/env bash
# Runs a study as a Slurm job array, merges its shards afterwards, and returns at once.
#
#   study.sh SPEC FOLDER [SHARDS]
#
# Run it again to finish what a time limit has cut off. sbatch reads its own variables, such as
# SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail
(($# >= 2)) || { echo "usage: study.sh SPEC FOLDER [SHARDS]" >&2; exit 2; }
home=$(dirname "$(realpath "$0")")/../..
export CPRA=${CPRA:-$(PATH=$home:$home/bin:$PATH command -v cpra)} SPEC=$1 FOLDER=$2 SHARDS=${3:-20}
# A checkout builds here, and not within the time of a job.
"$CPRA" --version >/dev/null
mkdir -p "$FOLDER/logs"

array=$(
  sbatch --parsable --export=ALL --job-name=cpra-study --array="1-$SHARDS" --output="$FOLDER/logs/%A-%a.log" <<'END'
#!/bin/sh
exec "$CPRA" experiment run "$SPEC" --out "$FOLDER" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS"
END
)
sbatch --export=ALL --job-name=cpra-merge --dependency="afterany:${array%;*}" --output="$FOLDER/logs/%j.log" <<'END'
#!/bin/sh
exec "$CPRA" experiment merge "$FOLDER"
END
