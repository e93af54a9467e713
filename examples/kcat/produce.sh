#!/bin/sh
# Sends four anchors, then the ranges of a tag that stands at (3, 4), as plain JSON. No registry is involved.
# Usage: produce.sh BOOTSTRAP_SERVER
set -eu

kcat -P -b "$1" -t anchors -K ' ' <<'END'
A {"anchor": "A", "x": 0, "y": 0}
B {"anchor": "B", "x": 10, "y": 0}
C {"anchor": "C", "x": 0, "y": 10}
D {"anchor": "D", "x": 10, "y": 10}
END

now=$(date +%s)
for tenth in 0 1 2 3 4 5 6 7 8 9; do
  cat <<END
{"time": $now.$tenth, "node": "tag", "peer": "A", "range": 5.000}
{"time": $now.$tenth, "node": "tag", "peer": "B", "range": 8.062}
{"time": $now.$tenth, "node": "tag", "peer": "C", "range": 6.708}
{"time": $now.$tenth, "node": "tag", "peer": "D", "range": 9.220}
END
done | kcat -P -b "$1" -t ranges -k tag
