#!/usr/bin/env bash
# Installs the build in $1, moves it, and uses it as a user would.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cmake --install "$1" --prefix "$scratch/first" >/dev/null
mv "$scratch/first" "$scratch/moved"
"$scratch/moved/bin/tocsin" --version
"$scratch/moved/bin/tocsind" --version
protoc -I "$scratch/moved/include" -o /dev/null tocsin/v1/{alert,command,drawdown,reading,status}.proto

cmake -S "$(dirname "$0")" -B "$scratch/build" -G Ninja -DCMAKE_PREFIX_PATH="$scratch/moved"
cmake --build "$scratch/build"
"$scratch/build/ritter"

cmake -S "$(dirname "$0")/../../examples/subscriber" -B "$scratch/example" -G Ninja \
  -DCMAKE_PREFIX_PATH="$scratch/moved"
cmake --build "$scratch/example"
