package playback

import (
	"slices"

	"manyways/internal/agentmsg"
	"manyways/internal/inproc"
	"manyways/internal/laser"
	"manyways/internal/robot"
	"manyways/internal/tf"
	"manyways/internal/topic"
	"manyways/msgs"
	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// Sight is one scan and what the predictor made of it, in one frame.
type Sight struct {
	Sweep   track.Sweep
	Agents  []track.Agent
	Pose    geom.Pose    // of the robot
	Odom    geom.Pose    // of the odometry frame
	Message *msgs.Agents // as the predictor sent it
}

// Watcher follows the predictor that runs on a player's bus.
type Watcher struct {
	Frames  *tf.Listener
	Problem error // why the last scan that gave no Sight could not be placed

	frame  string
	radius float64
	scans  []*msgs.LaserScan // the last few, one of which the predictor is working on
	sight  Sight
}

// Watch calls receive with each scan that can be placed in a frame. The Sight is valid until receive returns.
func (p *Player) Watch(config inproc.Config, frame string, receive func(*Sight)) (*Watcher, error) {
	const pending = 4
	n := p.Node("watcher", config)
	var body robot.Body
	if err := n.Declare(&body); err != nil {
		return nil, err
	}
	frames, err := tf.Listen(n)
	if err != nil {
		return nil, err
	}
	w := &Watcher{Frames: frames, frame: frame, radius: body.Radius}
	topic.Scan.Subscribe(n, func(scan *msgs.LaserScan) {
		if len(w.scans) == pending { // the predictor dropped the oldest, and projecting it tells why
			if err := laser.Project(&w.sight.Sweep, w.scans[0], frames, w.radius); err != nil {
				w.Problem = err
			}
			w.scans = slices.Delete(w.scans, 0, 1)
		}
		w.scans = append(w.scans, scan)
	})
	topic.Agents.Subscribe(n, func(agents *msgs.Agents) {
		i := slices.IndexFunc(w.scans, func(scan *msgs.LaserScan) bool { return scan.Header.Stamp == agents.Header.Stamp })
		if i < 0 {
			return
		}
		if err := w.place(w.scans[i], agents); err != nil {
			w.Problem = err
		} else {
			receive(&w.sight)
		}
		w.scans = slices.Delete(w.scans, 0, i+1)
	})
	return w, nil
}

func (w *Watcher) place(scan *msgs.LaserScan, agents *msgs.Agents) error {
	s, stamp := &w.sight, scan.Header.Stamp.Time()
	odom, err := w.Frames.Lookup(w.frame, w.Frames.Odom(), stamp)
	if err != nil {
		return err
	}
	base, err := w.Frames.Lookup(w.frame, w.Frames.Base(), stamp)
	if err != nil {
		return err
	}
	if err := laser.Project(&s.Sweep, scan, w.Frames, w.radius); err != nil {
		return err
	}
	s.Odom, s.Pose, s.Message = odom.Planar(), base.Planar(), agents
	s.Agents = agentmsg.Agents(s.Agents[:0], agents, s.Odom)
	s.Sweep.Origin, s.Sweep.Bearing = s.Odom.Apply(s.Sweep.Origin), s.Sweep.Bearing+s.Odom.Yaw
	heading := s.Odom.Heading()
	for i, point := range s.Sweep.Points {
		s.Sweep.Points[i] = s.Odom.Add(point.Turn(heading))
	}
	return nil
}
