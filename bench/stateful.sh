#!/usr/bin/env bash
# Plays each workload that has state with ledseq and with LuaJIT, on one core and at two sizes. It prints
# nanoseconds a pixel with start-up subtracted, and how well the bytes agree. Needs Linux, luajit and hyperfine.
#
#   bench/stateful.sh [WORKLOAD.lua...]     ALL=1 adds the slower ways to run; SIZES="128x128 20x15" by default
set -euo pipefail
bench=$(cd "$(dirname "$0")" && pwd)
[ $# -gt 0 ] || set -- "$bench"/stateful/{embers,life,records,scratch,sparks,stepper,sweep}.lua
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
go build -C "$bench/.." -o "$scratch/ledseq" ./cmd/ledseq
cp "$bench"/stateful/{dice,rig}.lua "$@" "$scratch"
cd "$scratch"

ours() { echo "./ledseq render $1 -o - --for $(awk -v frames="$2" 'BEGIN { printf "%.6f", frames / 60 }')"; }
reference() { echo "$(ours "$1" "$2") --interpret"; }
theirs() { echo "luajit $bench/reference.lua $1 $2"; }

# cost PLAYER WORKLOAD FRAMES prints nanoseconds a pixel: the median of five runs, less that of runs of one frame.
cost() {
  taskset -c 0 hyperfine -N --runs 5 --export-csv runs.csv "$($1 "$2" 1)" "$($1 "$2" $(($3 + 1)))" >/dev/null 2>&1
  awk -F, -v work=$(($3 * pixels)) 'NR == 2 { start = $4 } NR == 3 { printf "%.1f", ($4 - start) * 1e9 / work }' runs.csv
}

# difference WORKLOAD prints the most that a byte differs from LuaJIT's, and whether --interpret gives the same bytes.
difference() {
  $(ours "$1" 60) >ours.rgb
  $(theirs "$1" 60) >theirs.rgb
  luajit - <<'LUA'
local ours, theirs, most = io.open("ours.rgb"):read "*a", io.open("theirs.rgb"):read "*a", 0
assert(#ours == #theirs)
for i = 1, #ours do most = math.max(most, math.abs(ours:byte(i) - theirs:byte(i))) end
io.write(most)
LUA
  if [ -z "${ALL:-}" ]; then printf ' -'; elif $(reference "$1" 60) | cmp -s - ours.rgb; then printf ' same'; else printf ' DIFFERS'; fi
}

for size in ${SIZES:-128x128 20x15}; do
  width=${size%x*} height=${size#*x}
  pixels=$((width * height))
  frames=$((pixels > 2000 ? 300 : 6000))
  echo "return { w = $width, h = $height, n = $pixels }" >size.lua
  echo "$width x $height, $frames frames"
  for workload; do
    name=$(basename "$workload")
    printf '%s %s %s %s' "${name%.lua}" "$(cost theirs "$name" $frames)" "$(cost ours "$name" $frames)" "$(difference "$name")"
    [ -z "${ALL:-}" ] || printf ' %s %s' "$(LEDSEQ_KERNELS=portable cost ours "$name" $((frames / 10)))" "$(cost reference "$name" $((frames / 100)))"
    echo
  done | awk '
    BEGIN { format = "%-12s %8s %8s %7s %8s %12s %9s %11s\n" }
    NR == 1 { printf format, "", "LuaJIT", "ledseq", "ratio", "levels", "--interpret", $6 ? "portable" : "", $6 ? "gopher-lua" : "" }
    { printf format, $1, $2, $3, sprintf("%.2f", $2 / $3), $4, $5, $6, $7; logs += log($2 / $3); fflush() }
    END { printf "geometric mean of the ratios: %.2f\n\n", exp(logs / NR) }'
done
