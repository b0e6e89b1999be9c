#!/usr/bin/env bash
# Builds multifit as one file that needs no .NET.
# Usage: scripts/build-self-contained.sh [RUNTIME] [FOLDER], where RUNTIME is linux-x64 (the default), osx-arm64, win-x64 and so on.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
runtime=${1:-linux-x64}
folder=${2:-$root/artifacts/$runtime}

dotnet publish "$root/src/MultiFit.Cli" -c Release -r "$runtime" --self-contained -p:PublishSingleFile=true -o "$folder/parts"
suffix=$([[ $runtime == win-* ]] && echo .exe || true)
mv "$folder/parts/MultiFit.Cli$suffix" "$folder/multifit$suffix"
rm -r "$folder/parts"
echo "Built $folder/multifit$suffix"
