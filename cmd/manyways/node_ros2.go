//go:build ros2

package main

import (
	"context"
	"errors"
	"os"
	"runtime/debug"

	"manyways/internal/rcl"
	"manyways/internal/rosbus"
	"manyways/internal/stack"
)

// crashStatus is Go's own after a panic. The launch file restarts a node that crashed, but not one that was set up wrongly.
const crashStatus = 2

// heapSlack is the garbage that may gather, in per cent of the heap. Go's default would double the memory of a large
// map, whose arrays hold no pointers and so cost a collection next to nothing.
const heapSlack = 25

func runOnROS(ctx context.Context, nodes []stack.Node, arguments []string) error {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(heapSlack)
	}
	config := rosbus.Config{Name: "manyways"}
	if len(nodes) == 1 {
		config.Name = nodes[0].Name
	}
	for _, node := range nodes {
		config.Nodes = append(config.Nodes, rosbus.Node{Name: node.Name, Start: node.Start})
	}
	parameters, err := stack.Parameters()
	if err != nil {
		return err
	}
	for _, p := range parameters {
		config.Known = append(config.Known, p.Param)
	}
	ros, err := rcl.NewContext(arguments, rcl.DefaultDomain)
	if err != nil {
		return err
	}
	err = errors.Join(rosbus.Run(ctx, ros, config), ros.Close(), rcl.CloseLogging())
	if errors.Is(err, rosbus.ErrPanic) {
		os.Exit(crashStatus) // the panic is in the log
	}
	return err
}
