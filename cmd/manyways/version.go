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
	settings := map[string]string{}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			settings[setting.Key] = setting.Value
		}
	}
	commit := fmt.Sprintf("%.12s", settings["vcs.revision"])
	if settings["vcs.modified"] == "true" {
		commit += "-dirty"
	}
	ros := "without"
	if slices.Contains(strings.Split(settings["-tags"], ","), "ros2") {
		ros = "with"
	}
	return fmt.Sprintf("%s, %s ROS 2 (%s, %s/%s)", cmp.Or(release, commit, "devel"), ros, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
