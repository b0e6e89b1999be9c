#!/usr/bin/env bash
# Runs the C# tests with coverage, and prints the share of each project's lines that they reach. Arguments go to `dotnet test`.
set -euo pipefail
cd "$(dirname "$0")/.."
results=artifacts/coverage
rm -rf "$results"

# Counting every hit would slow the hot loops a hundredfold.
dotnet test -c Release --results-directory "$results" "$@" \
  --collect 'XPlat Code Coverage;Format=lcov;SingleHit=true;ExcludeByFile=**/obj/**,**/tests/**'

# Each test project writes a file of its own, and a line counts if any of them reached it.
cat "$results"/*/coverage.info | awk -F '[:,]' '
  /^SF:/ { file = $0; project = $0; sub(/.*\/src\//, "", project); sub(/\/.*/, "", project) }
  /^DA:/ { line = file SUBSEP $2; owner[line] = project; if ($3 > 0) reached[line] = 1 }
  END {
    for (line in owner) { lines[owner[line]]++; covered[owner[line]] += reached[line] }
    for (project in lines) printf "%-24s %5.1f%% of %d lines\n", project, 100 * covered[project] / lines[project], lines[project]
  }' | sort
echo "Line by line, for an editor or genhtml: $results/*/coverage.info"
