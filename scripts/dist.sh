#!/usr/bin/env bash
# Builds an archive of the plain binary, its shell completions and the manual for each processor:  dist.sh VERSION FOLDER
set -euo pipefail
version=${1:-unknown}
folder=$2
export CGO_ENABLED=0

staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
mkdir -p "$staging/completions" "$folder"
go build -trimpath -o "$staging/manyways" ./cmd/manyways
for shell in bash zsh fish; do
  "$staging/manyways" completion $shell >"$staging/completions/manyways.$shell"
done

for processor in amd64 arm64; do
  name=manyways-$version-linux-$processor
  mkdir "$staging/$name"
  GOOS=linux GOARCH=$processor go build -trimpath -ldflags "-s -w -X main.release=$version" -o "$staging/$name/" ./cmd/manyways
  cp -R LICENSE README.md docs params scenarios "$staging/completions" "$staging/$name"
  tar -C "$staging" --exclude '*.go' --exclude scenarios/draw --owner 0 --group 0 -czf "$staging/$name.tar.gz" "$name"
done
(cd "$staging" && sha256sum -- *.tar.gz >SHA256SUMS)
mv "$staging"/*.tar.gz "$staging/SHA256SUMS" "$folder"
cat "$folder/SHA256SUMS"
