// Package predictor is the node that turns each scan into the agents and obstacles that the map does not show.
package predictor

import (
	"time"

	"manyways/internal/node/bus"
	"manyways/internal/node/laser"
	"manyways/internal/node/robot"
	"manyways/internal/node/tf"
	"manyways/internal/node/topic"
	"manyways/internal/node/worldmap"
	"manyways/msgs"
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/track"
)

type parameters struct {
	Body        robot.Body
	TowerRadius float64 `param:"tower_radius" unit:"m" min:"0" max:"2" fixed:"true" doc:"How far from the axle the thin posts stand that another robot's laser sees round the turret. 0 is none."`
}

type predictor struct {
	node    bus.Node
	frames  *tf.Listener
	walls   *gridmap.Map
	tracker *track.Tracker
	lookout *worldmap.Lookout
	publish func(*msgs.Agents)
	blind   bool

	localizer struct {
		stamp, heard time.Time // of its newest transform
		silent, off  bool
	}
}

// Start runs the predictor on a node. It takes scan, tf and the map, and gives manyways/agents in the odometry frame.
// While it has no map, or no pose in it, the walls are among the obstacles.
//
// Only this module can provide the bus: other programs use `manyways node`, or package [manyways/simulate].
func Start(n bus.Node) error {
	var params parameters
	if err := n.Declare(&params); err != nil {
		return err
	}
	body := params.Body
	frames, err := tf.Listen(n)
	if err != nil {
		return err
	}
	p := &predictor{
		frames: frames,
		node:   n,
		tracker: track.NewTracker(track.Peer{
			Radius: body.Radius, TurretRadius: body.TurretRadius, TurretOffset: body.LaserX, MaxSpeed: body.MaxSpeed,
			TowerRadius: params.TowerRadius,
		}),
		publish: topic.Agents.Advertise(n),
	}
	if p.lookout, err = worldmap.NewLookout(n, frames.Global(), body.Radius); err != nil {
		return err
	}
	laser.Listen(n, frames, body.Radius, p.onSweep)
	return worldmap.Watch(n, func(m *gridmap.Map) { p.walls = m })
}

func (p *predictor) onSweep(sweep *track.Sweep) {
	walls := p.walls
	odom, dated, err := p.frames.Latest(p.frames.Global(), p.frames.Odom())
	if err != nil {
		walls = nil
	}
	blind := walls != nil && isBlind(sweep, walls, odom)
	if blind && !p.blind {
		p.node.Log().Warn("the scans are empty although the map has a wall near by: check the laser, and the robot's pose")
	}
	if p.blind = blind; blind {
		return // without agents the controller stops
	}
	scene := p.tracker.Update(sweep, walls, odom)
	scene.Aligned = scene.Aligned && p.localizerLives(dated)
	p.publish(topic.EncodeScene(msgs.Header{Stamp: msgs.Stamp(sweep.Stamp), FrameID: p.frames.Odom()}, scene))
	if scene.Aligned {
		p.compare(scene.InMap.Apply(sweep.Origin).Dist(odom.Apply(sweep.Origin)))
		p.lookout.Look(sweep, walls, scene.InMap)
	}
}

// localizerLives reports whether the transform from the map to odometry, which has this stamp, can still be relied on.
// A static one always can. Others get some seconds from their stamp, which may lie ahead, or from their arrival.
// One that arrived before the clock went back is from a past that no longer counts.
func (p *predictor) localizerLives(stamp time.Time) bool {
	const patience, farAhead = 3 * time.Second, time.Minute
	now := p.node.Now()
	news := !stamp.Equal(p.localizer.stamp)
	if news {
		p.localizer.stamp, p.localizer.heard = stamp, now
	}
	quiet := now.Sub(p.localizer.heard)
	expired := (now.Sub(stamp) > patience || stamp.Sub(now) > farAhead) && quiet > patience || quiet < -patience
	silent := !stamp.IsZero() && (expired || p.localizer.silent && !news)
	if silent && !p.localizer.silent {
		p.node.Log().Warn("tf from " + p.frames.Global() + " to " + p.frames.Odom() + " has stopped, and so does the robot: check the localizer")
	}
	p.localizer.silent = silent
	return !silent
}

// compare warns once when the localizer has strayed far from the pose that fits the scans.
func (p *predictor) compare(apart float64) {
	const far = 1.0 // m
	if apart > far && !p.localizer.off {
		p.node.Log().Warn("the localizer is over 1 m from where the scans fit the map, and the robot goes by the scans: give it a new pose")
	}
	p.localizer.off = apart > far || p.localizer.off && apart > far/2
}

// isBlind tells a laser that has failed from one in a wide hall, which also has no returns. Only a wall that was mapped
// counts: the edge of the unknown may be open floor.
func isBlind(sweep *track.Sweep, walls *gridmap.Map, odom geom.Pose) bool {
	const surelySeen = 2.0 // m
	if len(sweep.Points) > 0 {
		return false
	}
	origin := odom.Apply(sweep.Origin)
	toWall := walls.NearestWall(origin).Sub(origin)
	within := origin.Add(toWall).Add(toWall.Unit().Scale(walls.Resolution() / 2))
	return laser.Faces(sweep, odom.Inverse().Apply(within)) &&
		toWall.Len() < min(surelySeen, sweep.Reach/2) && walls.Occupancy(walls.CellAt(within)) > gridmap.Free
}
