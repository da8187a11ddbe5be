#!/usr/bin/env bash
# Takes a model through rounds of a Slurm job array to a verified proof, and returns at once.
#
#   prove.sh FOLDER solve MODEL [OPTION...]
#   prove.sh FOLDER maxcut solve GRAPH --exact [OPTION...]      and so for qubo and ising
#
# FOLDER gets the checkpoint and the logs, and at the end answer.csv, result.json, proof and
# verified.json. Run the same command again to go on after the last round, or after a failed job.
# These variables set it up, and sbatch reads its own, such as SBATCH_PARTITION and SBATCH_ACCOUNT.
set -euo pipefail
export SHARES=${SHARES:-64}                # jobs in a round
export ROUNDS=${ROUNDS:-20}                # after these, the bound so far is proved
export SHARE_SECONDS=${SHARE_SECONDS:-3600}
export JOIN_SECONDS=${JOIN_SECONDS:-120}   # for the job that splits again what is open
export PROOF_SECONDS=${PROOF_SECONDS:-7200} # for the job that writes and verifies the proof
export CPUS=${CPUS:-1}                     # of each job
export MEMORY=${MEMORY:-}                  # of each job, such as 4G; else the cluster's default

fail() {
  echo "prove.sh: $*" >&2
  exit 2
}

# submit STAGE SECONDS [SBATCH_OPTION...] runs this script as a job, and prints the job's number.
submit() {
  local stage=$1 minutes=$((($2 + 59) / 60 + 3))
  shift 2
  PROVE_STAGE=$stage PROVE_ROUND=$round sbatch --parsable --export=ALL --job-name="cpra-$stage" \
    --requeue --open-mode=append --time="$minutes" --cpus-per-task="$CPUS" ${MEMORY:+--mem="$MEMORY"} \
    --output="$folder/logs/$round-$stage-%j.log" "$@" "$PROVE_SCRIPT" "$folder" "${solve[@]}" | cut -d';' -f1
}

# The exit status 3 says only that there is no feasible point yet.
search() {
  "$CPRA" "${solve[@]}" "${kept[@]}" --json "$@" || (($? == 3))
}

begin() {
  PROVE_SCRIPT=$(realpath "$0")
  local home=${PROVE_SCRIPT%/*}/../..
  CPRA=${CPRA:-$(PATH=$home:$home/bin:$PATH command -v cpra)} || fail "cpra is not on the path"
  export PROVE_SCRIPT CPRA
  [ -f "$input" ] || fail "$input: no such file"
  [[ ! " ${solve[*]}" =~ \ (--(time-limit|threads|checkpoint|shard|proof|out|json))([= ]|$) ]] ||
    fail "this script sets ${BASH_REMATCH[1]} itself"
  # A checkout builds here, and not within the time of a job.
  "$CPRA" --version >/dev/null
  mkdir -p "$folder/logs"
  local job
  job=$(submit join "$JOIN_SECONDS")
  echo "Job $job begins the search. The logs are in $folder/logs."
}

join() {
  local result open array
  # The first run decides that steps are kept. Its own proof is of no further use.
  [ -n "$(find "$folder/checkpoint" -name 'search-*[0-9]' 2>/dev/null)" ] || kept+=(--proof /dev/null)
  result=$(search --time-limit "$JOIN_SECONDS")
  echo "$result"
  # Slurm has ended this job, and requeues it unless somebody has cancelled it.
  [[ $result != *'"reason":"cancelled"'* ]] || exit 1
  [[ $result =~ \"open\":([0-9]+) ]] || fail "the search was not saved"
  open=${BASH_REMATCH[1]}
  if ((open == 0 || round >= ROUNDS)); then
    submit proof "$PROOF_SECONDS"
    return
  fi
  round=$((round + 1))
  export PROVE_SHARES=$((open < SHARES ? open : SHARES))
  array=$(submit share "$SHARE_SECONDS" --array="1-$PROVE_SHARES")
  # A share that fails stays open, and is dealt out again.
  submit join "$JOIN_SECONDS" --dependency="afterany:$array"
}

share() {
  exec "$CPRA" "${solve[@]}" "${kept[@]}" --json --time-limit "$SHARE_SECONDS" \
    --shard "$SLURM_ARRAY_TASK_ID/$PROVE_SHARES"
}

proof() {
  # verify must read the input as the solver did, and no further node is wanted.
  local reading=() words=${#solve[@]} i
  for ((i = 0; i < words; i++)); do
    case ${solve[i]:-} in
      --max-iterations) unset 'solve[i]' 'solve[i + 1]' ;;
      --max-iterations=*) unset 'solve[i]' ;;
      --columns | --encoding | --instance | --tolerance) reading+=("${solve[i]}" "${solve[i + 1]}") ;;
      --columns=* | --encoding=* | --instance=* | --tolerance=* | --*symmetric*) reading+=("${solve[i]}") ;;
    esac
  done
  search --max-iterations 0 --out "$folder/answer.csv" --proof "$folder/proof" >"$folder/result.json"
  "$CPRA" verify "$input" "$folder/proof" "${reading[@]}" --threads "$CPUS" --json | tee "$folder/verifying"
  mv "$folder/verifying" "$folder/verified.json"
}

(($# >= 3)) || fail "usage: prove.sh FOLDER [maxcut|qubo|ising] solve INPUT [OPTION...]"
folder=$1
solve=("${@:2}")
if [ "$2" = solve ]; then input=$3; else input=${4:-}; fi
round=${PROVE_ROUND:-0}
kept=(--checkpoint "$folder/checkpoint" --threads "$CPUS")
"${PROVE_STAGE:-begin}"
