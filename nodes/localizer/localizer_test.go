package localizer

import (
	"math"
	"strings"
	"testing"
	"time"

	"manyways/internal/node/param"
	"manyways/internal/node/topic"
	"manyways/internal/node/worldmap"
	"manyways/internal/test/testkit"
	"manyways/internal/transport/inproc"
	"manyways/msgs"
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

const period = 200 * time.Millisecond

func pose(x, y, yaw float64) geom.Pose { return geom.Pose{Vec: geom.Vec{X: x, Y: y}, Yaw: yaw} }

// rig is a robot that shares /tf, in a flat of two rooms.
type rig struct {
	bus             *inproc.Bus
	flat            *gridmap.Map
	truth, odometry geom.Pose
	crowded         bool // people stand in front of two thirds of the beams

	tf    func(*msgs.TFMessage)
	scan  func(*msgs.LaserScan)
	place func(*msgs.PoseWithCovarianceStamped)
	said  *geom.Pose // the robot's pose by the localizer, at the last scan
}

func newRig(t *testing.T, params param.Values) *rig {
	r := &rig{bus: inproc.New(time.Unix(1000, 0)), truth: pose(1.5, 1.4, 0.3), odometry: pose(20, -7, 2), flat: testkit.Map(t, 0.5,
		"####################",
		"########...........#",
		"########.....#.....#",
		"########...........#",
		"#......#...........#",
		"#......#...........#",
		"#..................#",
		"#......#...........#",
		"#.....##...........#",
		"####################")}
	config := inproc.Config{Namespace: "r1", Params: params}
	if err := Start(r.bus.Node("localizer", config)); err != nil {
		t.Fatal(err)
	}
	n := r.bus.Node("driver", config)
	r.tf, r.scan, r.place = topic.TF.Advertise(n), topic.Scan.Advertise(n), topic.InitialPose.Advertise(n)
	topic.Map.Advertise(n)(worldmap.Message(r.flat, "map"))
	topic.TF.Subscribe(n, func(m *msgs.TFMessage) {
		if link := m.Transforms[0]; link.Header.FrameID == "map" && link.ChildFrameID == "r1/odom" {
			odom := msgs.Pose{Position: msgs.Point(link.Transform.Translation), Orientation: link.Transform.Rotation}
			r.said = new(odom.Planar().Compose(r.odometry))
		}
	})
	return r
}

// drive goes in a circle for some scans, with odometry that is 5 % off.
func (r *rig) drive(scans int) {
	for range scans {
		r.bus.Advance(period)
		r.truth = r.truth.Drive(geom.Twist{Linear: 0.2, Angular: 0.5}, period.Seconds())
		r.odometry = r.odometry.Drive(geom.Twist{Linear: 0.21, Angular: 0.475}, period.Seconds())
		stamp := msgs.Stamp(r.bus.Now())
		r.tf(&msgs.TFMessage{Transforms: []msgs.TransformStamped{{
			Header: msgs.Header{Stamp: stamp, FrameID: "r1/odom"}, ChildFrameID: "r1/base_link", Transform: msgs.TransformOf(r.odometry),
		}}})
		scan := &msgs.LaserScan{Header: msgs.Header{Stamp: stamp, FrameID: "r1/base_link"}, AngleIncrement: math.Pi / 90, RangeMax: 8}
		for beam := range 180 {
			length, ray := 0.0, geom.Polar(1, r.truth.Yaw+float64(beam)*math.Pi/90)
			for r.flat.IsFree(r.flat.CellAt(r.truth.Add(ray.Scale(length)))) {
				length += 0.005
			}
			if r.crowded && beam/15%3 > 0 {
				length *= 0.6
			}
			scan.Ranges = append(scan.Ranges, float32(length))
		}
		r.said = nil
		r.scan(scan)
		r.bus.Flush()
	}
}

func (r *rig) tell(frame string, at geom.Pose) {
	r.place(&msgs.PoseWithCovarianceStamped{Header: msgs.Header{FrameID: frame}, Pose: msgs.PoseWithCovariance{Pose: msgs.PoseOf(at)}})
}

func (r *rig) wantFound(t *testing.T, when string) {
	t.Helper()
	if r.said == nil || r.said.Dist(r.truth.Vec) > 0.03 || math.Abs(geom.Wrap(r.said.Yaw-r.truth.Yaw)) > 0.02 {
		t.Fatalf("%s the pose is %.3f, want %.3f", when, r.said, r.truth)
	}
}

func TestFollowsFromARoughPose(t *testing.T) {
	r := newRig(t, param.Values{"initial_pose": "1.9, 1.1, 0.7"})
	r.drive(1)
	r.wantFound(t, "at the first scan")
	r.crowded = true
	for range 60 {
		r.drive(1)
		r.wantFound(t, "in a crowd")
	}
	r.crowded, r.odometry = false, geom.Pose{}
	r.drive(2)
	r.wantFound(t, "after a restart of odometry")
}

func TestSilentWithoutAPoseThatFits(t *testing.T) {
	r := newRig(t, nil)
	r.tell("nowhere", r.truth)
	r.tell("map", pose(math.NaN(), 0, 0))
	if r.drive(2); r.said != nil {
		t.Fatalf("without a sound initial pose it gives %v", r.said)
	}
	r.tell("map", r.truth)
	r.drive(1)
	r.wantFound(t, "after initialpose")

	r.truth = pose(6.5, 1.5, 0) // carried into the other room
	if r.drive(6); r.said != nil {
		t.Fatalf("in the wrong room it gives %v", r.said)
	}
	r.tell("/map", r.truth)
	r.drive(1)
	r.wantFound(t, "after a new initialpose")

	r.tell("map", pose(-50, 3, 0))
	if r.drive(1); r.said != nil {
		t.Fatalf("off the map it gives %v", r.said)
	}
}

func TestInitialPoseParameter(t *testing.T) {
	for _, text := range []string{"1.5,-2,3", "[1.5 -2 3]", "[1.5, -2.0, 3.0]"} {
		if got, err := parsePose(text); err != nil || *got != pose(1.5, -2, 3) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"1,2", "1,5, 2,5, 0", "1,2,north", "1,2,NaN"} {
		if _, err := parsePose(text); err == nil || !strings.Contains(err.Error(), "initial_pose") {
			t.Errorf("%q gives the error %v", text, err)
		}
	}
}

func TestStartsAgainWithARecording(t *testing.T) {
	r := newRig(t, param.Values{"initial_pose": "1.5, 1.4, 0.3"})
	began, truth, odometry := r.bus.Now(), r.truth, r.odometry
	r.drive(30)
	r.bus.Jump(r.bus.Now().Add(-2 * time.Second))
	r.drive(1)
	r.wantFound(t, "after the clock alone went back")
	r.bus.Jump(began)
	r.truth, r.odometry = truth, odometry
	r.drive(1)
	r.wantFound(t, "at the first scan of the second round")
}
