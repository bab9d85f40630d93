#!/usr/bin/env bash
# Runs each fuzz test in turn, which `go test` cannot:  fuzz.sh 10s ./...
set -euo pipefail
duration=$1
shift
for package in $(go list "$@"); do
  for target in $(go test -list '^Fuzz' "$package" | awk '/^Fuzz/'); do
    echo "$package $target"
    go test -run '^$' -fuzz "^$target\$" -fuzztime "$duration" -fuzzminimizetime 20x "$package" | tail -n 15
  done
done
