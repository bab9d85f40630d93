package control_test

import (
	"fmt"

	"manyways/pkg/control"
	"manyways/pkg/geom"
)

func Example() {
	burger := control.Controller{Config: control.Config{
		Radius: 0.124, Speed: 0.22, TurnRate: 2.84, Acceleration: 2.5, TurnAcceleration: 3.2,
		Delay: 0.1, Period: 0.05, Margin: 0.02,
	}}
	ahead := control.Trajectory{Points: geom.Path{{}, {X: 0.11}, {X: 0.22}}, Step: 0.5}

	command, _ := burger.Follow(ahead, control.Scene{})
	fmt.Printf("setting off at %.3f m/s\n", command.Linear)

	command, held := burger.Follow(ahead, control.Scene{Returns: []geom.Vec{{X: 0.13}}})
	fmt.Println("with a laser return just ahead:", command.Linear, held)
	// Output:
	// setting off at 0.125 m/s
	// with a laser return just ahead: 0 true
}
