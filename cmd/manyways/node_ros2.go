//go:build ros2

package main

import (
	"context"
	"errors"
	"os"

	"manyways/internal/rcl"
	"manyways/internal/rosbus"
	"manyways/internal/stack"
)

// crashStatus is Go's own after a panic. The launch file restarts a node that crashed, but not one that was set up wrongly.
const crashStatus = 2

func runOnROS(ctx context.Context, nodes []stack.Node, arguments []string) error {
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
