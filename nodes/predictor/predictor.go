// Package predictor is the node that turns each scan into the agents and obstacles that the map does not show.
package predictor

import (
	"manyways/internal/agentmsg"
	"manyways/internal/bus"
	"manyways/internal/laser"
	"manyways/internal/robot"
	"manyways/internal/tf"
	"manyways/internal/topic"
	"manyways/internal/worldmap"
	"manyways/msgs"
	"manyways/pkg/gridmap"
	"manyways/pkg/track"
)

type predictor struct {
	frames  *tf.Listener
	walls   *gridmap.Map
	tracker *track.Tracker
	publish func(*msgs.Agents)
}

// Start runs the predictor on a node. It takes scan, tf and the map, and gives manyways/agents in the odometry frame.
// While it has no map, or no pose in it, the walls are among the obstacles.
func Start(n bus.Node) error {
	var body robot.Body
	if err := n.Declare(&body); err != nil {
		return err
	}
	frames, err := tf.Listen(n)
	if err != nil {
		return err
	}
	p := &predictor{
		frames: frames,
		tracker: track.NewTracker(track.Peer{
			Radius: body.Radius, TurretRadius: body.TurretRadius, TurretOffset: body.LaserX, MaxSpeed: body.MaxSpeed,
		}),
		publish: topic.Agents.Advertise(n),
	}
	laser.Listen(n, frames, body.Radius, p.onSweep)
	return worldmap.Watch(n, func(m *gridmap.Map) { p.walls = m })
}

func (p *predictor) onSweep(sweep *track.Sweep) {
	walls := p.walls
	odom, _, err := p.frames.Latest(p.frames.Global(), p.frames.Odom())
	if err != nil {
		walls = nil
	}
	scene := p.tracker.Update(sweep, walls, odom)
	p.publish(agentmsg.Encode(msgs.Header{Stamp: msgs.Stamp(sweep.Stamp), FrameID: p.frames.Odom()}, scene))
}
