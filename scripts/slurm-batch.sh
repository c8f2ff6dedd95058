#!/usr/bin/env bash
# Submits `omegasup batch` as a Slurm job array, and a job that then merges the results.
set -euo pipefail

usage() {
    cat <<'USAGE'
Usage: slurm-batch.sh -n SHARDS -o FOLDER [-s SBATCH_OPTION]... -- PATH... [BATCH_OPTION]...

  -n SHARDS         the number of jobs that share the problems
  -o FOLDER         gets results.jsonl, report.html, report.csv, and each shard's rows and log
  -s SBATCH_OPTION  goes to sbatch, such as -s --time=8:00:00

The nodes must see FOLDER, the models and the program ($OMEGASUP, or else omegasup on the PATH).
Submitting again resumes. Prints the id of the merging job, which ends with 1 if an expected answer
was missed and with 3 if a shard did not finish.

Example: slurm-batch.sh -n 20 -o night -s --mem=16G -- models/suite.toml --timeout 600
USAGE
}

fail() {
    echo "error: $1" >&2
    exit 2
}

# The two jobs. Each is sent as text, and finds its settings in the lines above it.

run_shard() {
    local shard="$folder/shard-$SLURM_ARRAY_TASK_ID-of-$shards" status=0
    "$program" batch --out "$shard.jsonl" --resume --shard "$SLURM_ARRAY_TASK_ID/$shards" \
        --jobs "${SLURM_CPUS_PER_TASK:-1}" --threads 1 "${arguments[@]}" || status=$?
    if ((status <= 1)); then touch "$shard.done"; fi
    return "$status"
}

merge_shards() {
    local index shard results=() unfinished=()
    for ((index = 1; index <= shards; index++)); do
        shard="$folder/shard-$index-of-$shards"
        if [[ -e $shard.jsonl ]]; then results+=("$shard.jsonl"); fi
        if [[ ! -e $shard.done ]]; then unfinished+=("$index"); fi
    done
    local status=0
    if ((${#results[@]})); then
        "$program" report "${results[@]}" --out "$folder/results.jsonl"
        "$program" report "$folder/results.jsonl" --out "$folder/report.html"
        "$program" report "$folder/results.jsonl" --out "$folder/report.csv"
        "$program" report "$folder/results.jsonl" --check || status=$?
    fi
    if ((${#unfinished[@]})); then
        echo "error: unfinished shards: ${unfinished[*]}; read their logs and submit again" >&2
        status=3
    fi
    return "$status"
}

# submit FUNCTION SBATCH_OPTION... prints the id of the job.
submit() {
    local job=$1 answer
    shift
    answer=$(
        {
            echo '#!/usr/bin/env bash'
            echo 'set -e'
            declare -p program folder shards arguments
            declare -f "$job"
            echo "$job"
        } | sbatch --parsable "$@"
    ) || fail "sbatch refused the job"
    echo "${answer%%;*}"
}

shards='' folder='' sbatch_options=()
while getopts 'n:o:s:h' option; do
    case $option in
    n) shards=$OPTARG ;;
    o) folder=$OPTARG ;;
    s) sbatch_options+=("$OPTARG") ;;
    h) usage && exit ;;
    *) usage >&2 && exit 2 ;;
    esac
done
arguments=("${@:OPTIND}")

[[ $shards =~ ^[1-9][0-9]*$ ]] || fail "-n needs a positive number (-h shows the usage)"
[[ -n $folder ]] || fail "-o needs a folder (-h shows the usage)"
((${#arguments[@]})) || fail "no problems were given (-h shows the usage)"
command -v sbatch >/dev/null || fail "sbatch is not on the PATH"
program=$(command -v "${OMEGASUP:-omegasup}") || fail "omegasup was not found; set OMEGASUP"
program=$(realpath -- "$program")
mkdir -p -- "$folder"
folder=$(realpath -- "$folder")
rm -f -- "$folder"/shard-*-of-"$shards".done

# In the name of a log, Slurm reads % as the start of a pattern.
logs=${folder//%/%%}
array=$(submit run_shard --job-name=omegasup --array="1-$shards" \
    --output="$logs/shard-%a-of-$shards.log" "${sbatch_options[@]}")
merge=$(submit merge_shards --job-name=omegasup-merge --dependency="afterany:$array" \
    --output="$logs/merge.log" "${sbatch_options[@]}")
echo "job array $array solves, then job $merge writes $folder/report.html" >&2
echo "$merge"
