package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"manyways/internal/param"
	"manyways/internal/stack"
	"manyways/internal/userfile"
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

const bagHelp = "BAG is a rosbag2 folder, or one .mcap or .db3 file."

// playFlags say how a recording is fed to the nodes.
type playFlags struct {
	mapFile, robot, scan string
	start                poseFlag
	set                  []string
}

func (f *playFlags) register(command *cobra.Command, mapHelp string) {
	flags := command.Flags()
	flags.StringVar(&f.mapFile, "map", "", mapHelp)
	flags.StringVar(&f.robot, "robot", "burger", "burger, waffle, turtlebot4, or a parameter file")
	flags.StringVar(&f.scan, "scan", "", "the laser's `topic`, if there are several")
	flags.Var(&f.start, "start", "the robot's first pose on the map as `X,Y,YAW`, if the recorded tf does not place it")
	flags.StringArrayVar(&f.set, "set", nil, "override a node parameter, as `KEY=VALUE`; may be repeated")
}

// load returns the map, which is nil if none is named, and the nodes' parameters.
func (f *playFlags) load(command *cobra.Command) (world *gridmap.Map, params param.Values, err error) {
	if params, err = parseOverrides(f.set); err != nil {
		return nil, nil, err
	}
	withRobot(command, params, f.robot)
	if err = stack.Check(params); err != nil {
		return nil, nil, err
	}
	world, err = optionalMap(command, f.mapFile)
	return world, params, err
}

func optionalMap(command *cobra.Command, file string) (*gridmap.Map, error) {
	if file == "" {
		return nil, nil
	}
	world, err := gridmap.Load(file)
	if err == nil {
		warn(command, world.Warnings())
	}
	return world, err
}

// poseFlag is X,Y or X,Y,YAW. Its pose is nil until it is given.
type poseFlag struct{ pose *geom.Pose }

func (f *poseFlag) Set(text string) error {
	var numbers [3]float64
	fields := strings.Split(text, ",")
	valid := len(fields) == 2 || len(fields) == len(numbers)
	for i := 0; valid && i < len(fields); i++ {
		numbers[i], valid = userfile.Number(strings.TrimSpace(fields[i]))
	}
	f.pose = &geom.Pose{Vec: geom.Vec{X: numbers[0], Y: numbers[1]}, Yaw: numbers[2]}
	if !valid || !f.pose.Finite() {
		return errors.New("give X,Y or X,Y,YAW in metres and radians, with a point for decimals")
	}
	return nil
}

func (*poseFlag) String() string { return "" }
func (*poseFlag) Type() string   { return "pose" }

// bagArguments wants at least one bag, and at most the given number unless that is zero.
func bagArguments(most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("%s needs a bag: give a rosbag2 folder, or one .mcap or .db3 file", command.Name())
		}
		if most > 0 && len(args) > most {
			return fmt.Errorf("%s takes %d bag, and was given %d: of a split recording, give the folder", command.Name(), most, len(args))
		}
		return nil
	}
}

func warn(command *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(command.ErrOrStderr(), "manyways: warning:", warning)
	}
}
