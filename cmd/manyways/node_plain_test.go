//go:build !ros2

package main

import (
	"strings"
	"testing"
)

func TestNodeWithoutROSSaysHowToGetIt(t *testing.T) {
	root := rootCommand()
	root.SetArgs([]string{"node", "--ros-args", "-p", "robot:=burger"})
	if err := root.ExecuteContext(t.Context()); err == nil || !strings.Contains(err.Error(), "-tags ros2") {
		t.Errorf("the error is %v", err)
	}
}
