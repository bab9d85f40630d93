// Package params embeds the parameter files of the built-in robots, so that the binary runs anywhere.
package params

import "embed"

// Files holds one file for each robot, such as burger.yaml.
//
//go:embed *.yaml
var Files embed.FS
