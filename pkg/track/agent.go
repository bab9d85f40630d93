// Package track turns laser returns into the people and robots nearby, and says where they will be.
package track

import "manyways/pkg/geom"

// Agent is a person, a robot or some other body that the map does not show.
type Agent struct {
	ID       uint32
	Position geom.Vec
	Velocity geom.Vec // zero for an agent that stands
	Radius   float64  // of a disc about Position that holds the whole body, seen or not
	Peer     bool     // it looks and moves like a robot of this fleet, so it follows the same rules
	Still    float64  // seconds for which it has stood in one place
	Unseen   float64  // seconds since the laser last hit it
}

// After forecasts the agent's position some seconds ahead, as the centre and the standard deviation per axis of a
// round Gaussian.
func (a Agent) After(seconds float64) (centre geom.Vec, deviation float64) {
	const now, perMetre = 0.02, 0.2
	return a.Position.Add(a.Velocity.Scale(seconds)), now + perMetre*a.Velocity.Len()*seconds
}
