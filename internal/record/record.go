// Package record makes the bag of a simulated run, in the built-in simulator or in Gazebo: what the robots heard and
// said, and beside it the truth, which only a simulator knows.
package record

import (
	"encoding/json"
	"time"

	"manyways/internal/bag"
	"manyways/internal/bus"
	"manyways/internal/result"
	"manyways/internal/worldmap"
	"manyways/msgs"
	"manyways/pkg/geom"
)

// The topics of the truth. No robot subscribes to them.
const (
	SetupTopic = "/simulation/setup" // one Text that holds a Setup in JSON
	PosesTopic = "/simulation/poses" // tf messages from the map to each body, in the order of Setup.Bodies
)

// Format is the version of Setup.
const Format = 1

const (
	clockTopic, mapTopic = "/clock", "/map"
	mapFrame             = "map"
)

// Setup says what was simulated.
type Setup struct {
	Format    int           `json:"format"`
	Scenario  string        `json:"scenario"`
	Simulator string        `json:"simulator"`
	Policy    string        `json:"policy"`
	Seed      uint64        `json:"seed"`
	TimeoutS  float64       `json:"timeout_s"`
	Zero      time.Time     `json:"zero"` // when the first goals go out
	Bodies    []result.Body `json:"bodies"`
	Trips     []result.Trip `json:"trips"`
}

// Text is std_msgs/String.
type Text struct{ Data string }

func (*Text) TypeName() string { return "std_msgs/msg/String" }

// Run is a bag in the making. It is not safe for concurrent use. Close reports any failure to write.
type Run struct {
	bag    *bag.Writer
	zero   time.Time
	bodies []result.Body
	poses  msgs.TFMessage
}

// Create starts the bag at the simulation's first instant. The run's own time, in seconds, counts from zero.
func Create(folder string, setup result.Setup, first, zero time.Time) (*Run, error) {
	text, err := json.Marshal(Setup{
		Format, setup.Scenario, setup.Simulator, setup.Policy, setup.Seed, setup.Timeout, zero.UTC(), setup.Bodies, setup.Trips,
	})
	if err != nil {
		return nil, err
	}
	writer, err := bag.Create(folder)
	if err != nil {
		return nil, err
	}
	writer.Write(SetupTopic, bus.Latched, first, &Text{string(text)})
	writer.Write(mapTopic, bus.Latched, first, worldmap.Message(setup.Map, mapFrame))
	return &Run{bag: writer, zero: zero, bodies: setup.Bodies}, nil
}

// Message records a message under its topic's full name. The clock and the map are recorded without it.
func (r *Run) Message(topic string, qos bus.QoS, at time.Time, m msgs.Message) {
	switch m.(type) {
	case *msgs.Clock, *msgs.OccupancyGrid:
	default:
		r.bag.Write(topic, qos, at, m)
	}
}

// Observe records what result.Recorder's Observe is given.
func (r *Run) Observe(seconds float64, poses []geom.Pose) {
	at := r.zero.Add(time.Duration(seconds * float64(time.Second)).Round(time.Microsecond))
	header := msgs.Header{Stamp: msgs.Stamp(at), FrameID: mapFrame}
	r.poses.Transforms = r.poses.Transforms[:0]
	for i, pose := range poses {
		r.poses.Transforms = append(r.poses.Transforms,
			msgs.TransformStamped{Header: header, ChildFrameID: r.bodies[i].ID, Transform: msgs.TransformOf(pose)})
	}
	r.bag.Write(clockTopic, bus.Reliable, at, &msgs.Clock{Clock: header.Stamp})
	r.bag.Write(PosesTopic, bus.Reliable, at, &r.poses)
}

// Close finishes the bag.
func (r *Run) Close() error { return r.bag.Close() }
