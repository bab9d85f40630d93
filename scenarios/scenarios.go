// Package scenarios embeds the built-in scenarios and their maps, so that the binary runs them anywhere.
package scenarios

import "embed"

//go:generate go run ./draw

// Files holds one file for each scenario, such as cage_2.yaml, and the maps that they name.
//
//go:embed *.yaml maps
var Files embed.FS
