package replan

import (
	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// expectation is what an agent will do, beside keeping its velocity.
type expectation struct {
	track.Agent
	veer   geom.Vec // the side to which it swerves
	fading float64  // what is left of its weight after each second
}

// expect discounts the future: by then the other will have made way too, and the robot will have replanned. Of a peer it
// expects what the robot would do in its place, so two that close in on each other both veer right.
func expect(agent track.Agent, robot, direction geom.Vec, speed float64) expectation {
	e := expectation{Agent: agent, fading: 0.55}
	if !agent.Peer {
		return e
	}
	if closing := e.Velocity.Sub(direction.Scale(speed)); closing.Dot(e.Position.Sub(robot)) < 0 {
		e.veer = closing.Left().Scale(-1 / max(closing.Len(), speed))
	}
	along := e.Velocity.Unit().Dot(direction)
	if along < -0.5 { // two that must both veer had better start early
		e.fading = 1
	}
	if along < -0.85 { // its swerve is only its half of the passing
		e.Velocity = direction.Scale(along * e.Velocity.Len())
	}
	return e
}
