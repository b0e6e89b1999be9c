#!/usr/bin/env bash
# Builds the Python wheel, with the self-contained program inside. Installing it needs no .NET.
# Usage: scripts/build-wheel.sh [RUNTIME] [FOLDER] [PROGRAM], where RUNTIME is linux-x64, osx-arm64, win-x64 and so on, by default
# this machine's. PROGRAM is a build of build-self-contained.sh for it, to use in place of a fresh one.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

exec python3 "$root/src/python/tools/build_backend.py" "${1:-}" "${2:-$root/artifacts}" "${3:-}"
