package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"
)

// processFolder, within a run's results, holds the files and logs of the processes that the run starts.
const processFolder = "run"

// rosFlags say how a simulated world goes on ROS 2.
type rosFlags struct {
	nodes, ownDomains bool
	speed             float64
}

func (f *rosFlags) register(command *cobra.Command, nodes bool) {
	flags := command.Flags()
	flags.BoolVar(&f.nodes, "nodes", nodes, "on ROS 2, start each robot's nodes rather than wait for yours")
	flags.BoolVar(&f.ownDomains, "own-domains", false, "on ROS 2, put robot N in domain ROS_DOMAIN_ID + N")
	flags.Float64Var(&f.speed, "speed", 0, "on ROS 2, at most this many times real time (default no limit with --nodes, else 1)")
}

func (f *rosFlags) check(onROS bool) error {
	if !onROS && *f != (rosFlags{}) {
		return errors.New("--nodes, --own-domains and --speed are for a run on ROS 2: add --ros")
	}
	const slowest = 0.001
	if f.speed != 0 && !(f.speed >= slowest) || math.IsInf(f.speed, 0) {
		return fmt.Errorf("--speed is %v: give a factor of %v or more, or 0 for the default", f.speed, slowest)
	}
	return nil
}
