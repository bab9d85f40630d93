package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

// release is set by `make dist`.
var release string

// version says which source the binary was built from, and whether it can speak ROS 2.
func version() string {
	var module string
	settings := map[string]string{}
	if info, ok := debug.ReadBuildInfo(); ok {
		module = strings.Trim(info.Main.Version, "()")
		for _, setting := range info.Settings {
			settings[setting.Key] = setting.Value
		}
	}
	ros := "without"
	if slices.Contains(strings.Split(settings["-tags"], ","), "ros2") {
		ros = "with"
	}
	return fmt.Sprintf("%s, %s ROS 2 (%s, %s/%s)", cmp.Or(release, module, "devel"), ros, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
