//go:build !ros2

package main

import (
	"github.com/spf13/cobra"

	"manyways/internal/sim"
)

func simulateOnROS(*cobra.Command, *sim.Stage, simFlags) error { return errNoROS }

func runInGazebo(*cobra.Command, *sim.Stage, gazeboFlags) error { return errNoROS }
