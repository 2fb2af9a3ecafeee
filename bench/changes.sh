#!/usr/bin/env bash
# Times `changes` on a repository of 50,000 commits beside the git commands that
# it needs, and prints ratios. Needs bash 5.
#   bench/changes.sh [BINARY] [ROUNDS]
set -euo pipefail
export LC_ALL=C

binary=$(realpath "${1:-bin/homeboy}")
rounds=${2:-7}
commits=50000
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export HOME=$scratch HOMEBOY_CONFIG_DIR=$scratch/config HOMEBOY_NO_UPDATE_CHECK=1 GIT_CONFIG_NOSYSTEM=1

git init -q -b main shop
awk -v commits=$commits 'BEGIN {
  split("feat(cart) fix docs chore refactor", kinds)
  for (i = 0; i <= commits; i++) {
    printf "commit refs/heads/main\ncommitter T <t@example.test> %d +0000\n", 1600000000 + i
    printf "data <<END\n%s: change number %d\n\nWhy it was needed.\nEND\n", kinds[i % 5 + 1], i
    printf "M 644 inline file%d\ndata <<END\n%d\nEND\n", i % 10, i
  }
}' | git -C shop fast-import --quiet
git -C shop reset -q --hard
"$binary" component create --local-path "$scratch/shop" >create.log 2>&1 || { cat create.log >&2; exit 1; }

ours() { "$binary" --format json changes shop; }

# What any tool has to ask, with git's output buffered as Homeboy has it.
peer() {
  git -C shop status --porcelain
  git -C shop remote # Whether there are tags to fetch.
  git -C shop tag --merged HEAD
  GIT_FLUSH=0 git -C shop log --format='%h %s %b' v1.0.0..HEAD
}

# sample FUNCTION: note the microseconds that one run takes.
sample() {
  local start=${EPOCHREALTIME/./}
  "$1" >/dev/null
  echo $((${EPOCHREALTIME/./} - start)) >>"$1.times"
}

median() { sort -n "$1.times" | sed -n "$(((rounds + 1) / 2))p"; }

echo "Medians of $rounds runs on $commits commits. Goal: a ratio of at most 2."
printf '%-11s %11s %9s %7s\n' unreleased 'homeboy ms' 'git ms' ratio
for unreleased in $commits 100; do
  git -C shop tag -f v1.0.0 "HEAD~$unreleased" >/dev/null
  listed=$(ours | grep -o '"subject"' | wc -l)
  ((listed == unreleased)) || { echo "changes lists $listed of $unreleased commits" >&2; exit 1; }
  rm -f ./*.times
  for ((round = 0; round < rounds; round++)); do
    sample ours
    sample peer
  done
  echo "$unreleased $(median ours) $(median peer)" | awk '{ printf "%-11d %11.1f %9.1f %7.2f\n", $1, $2/1000, $3/1000, $2/$3 }'
done
