package playback

import (
	"fmt"

	"manyways/internal/inproc"
	"manyways/internal/stack"
	"manyways/internal/tf"
	"manyways/internal/topic"
	"manyways/internal/worldmap"
	"manyways/msgs"
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

const mapFrame = "map"

// Place gives the nodes a map, and is called before they are started. A robot that the recording does not put on a map
// begins at start and is then followed by the localizer; without a start, its odometry frame is taken for the map's.
func (p *Player) Place(config inproc.Config, world *gridmap.Map, start *geom.Pose) error {
	localized := p.Frames.Global != ""
	if !localized {
		p.Frames.Global = mapFrame
		p.Frames.All = append(p.Frames.All, mapFrame)
	}
	source := p.Node("map_server", config)
	topic.Map.Advertise(source)(worldmap.Message(world, p.Frames.Global))
	switch {
	case localized && start != nil:
		return fmt.Errorf("%s has the robot's pose in %s already: leave out --start", p.bag.Path, p.Frames.Global)
	case localized:
	case start == nil:
		p.note("tf does not place the robot on the map, so %s is taken for the map's frame: if it is not, give --start", p.Frames.Odom)
		p.fixOdometry(geom.Pose{})
	default:
		return p.localize(config, *start)
	}
	return nil
}

func (p *Player) fixOdometry(onMap geom.Pose) {
	publish := topic.TFStatic.Advertise(p.Bus.Node("placer", inproc.Config{}))
	publish(&msgs.TFMessage{Transforms: []msgs.TransformStamped{{
		Header: msgs.Header{FrameID: mapFrame}, ChildFrameID: p.Frames.Odom, Transform: msgs.TransformOf(onMap),
	}}})
}

// localize gives the first pose as soon as there is odometry to tie it to.
func (p *Player) localize(config inproc.Config, start geom.Pose) error {
	n := p.Node("operator", config)
	frames, err := tf.Listen(n)
	if err != nil {
		return err
	}
	initialPose, given := topic.InitialPose.Advertise(n), false
	topic.Scan.Subscribe(n, func(*msgs.LaserScan) {
		base, _, err := frames.Latest(frames.Odom(), frames.Base())
		switch {
		case given || err != nil:
			return
		case p.Frames.Fixed:
			p.fixOdometry(start.Compose(base.Inverse()))
		default:
			initialPose(&msgs.PoseWithCovarianceStamped{
				Header: msgs.Header{Stamp: msgs.Stamp(n.Now()), FrameID: mapFrame},
				Pose:   msgs.PoseWithCovariance{Pose: msgs.PoseOf(start)},
			})
		}
		given = true
	})
	if p.Frames.Fixed {
		return nil
	}
	return p.Start(config, "localizer")
}

// Start starts the named nodes of the robot's stack on the bus.
func (p *Player) Start(config inproc.Config, names ...string) error {
	nodes, err := stack.Named(names...)
	if err != nil {
		return err
	}
	for _, node := range nodes {
		if err := node.Start(p.Node(node.Name, config)); err != nil {
			return fmt.Errorf("%s: %w", node.Name, err)
		}
	}
	return nil
}
