// Package laser turns the scans of real drivers into sweeps in the odometry frame.
package laser

import (
	"errors"
	"fmt"
	"math"

	"manyways/internal/tf"
	"manyways/msgs"
	"manyways/pkg/geom"
	"manyways/pkg/track"
)

const (
	maxBeams = 100_000
	maxReach = 100.0 // m
	maxTilt  = 0.5   // the cosine of the steepest scan plane that still says something about the floor plan
)

// Project fills a sweep from a scan, reusing its buffers. Returns within bodyRadius of the base are the robot's own
// posts, and are left out. After an error the sweep is unchanged.
//
// The geometry is taken from each message's first angle, increment and number of ranges alone, since drivers vary the
// count from scan to scan and some contradict their own last angle.
func Project(sweep *track.Sweep, scan *msgs.LaserScan, frames *tf.Listener, bodyRadius float64) error {
	if err := check(scan); err != nil {
		return err
	}
	stamp := scan.Header.Stamp.Time()
	mount, err := frames.Lookup(frames.Odom(), scan.Header.FrameID, stamp)
	if err != nil {
		return fmt.Errorf("placing the scan: %w", err)
	}
	base, err := frames.Lookup(frames.Odom(), frames.Base(), stamp)
	if err != nil {
		return fmt.Errorf("placing the robot: %w", err)
	}
	x, y := mount.Axes()
	upright := x.Cross(y)
	if math.Abs(upright) < maxTilt {
		return fmt.Errorf("tf has the laser's frame %q on its side: the scan plane must be level", scan.Header.FrameID)
	}
	first := geom.Polar(1, float64(scan.AngleMin))
	sweep.Stamp, sweep.Origin = stamp, mount.Origin()
	sweep.Bearing = x.Scale(first.X).Add(y.Scale(first.Y)).Angle()
	sweep.Step = float64(scan.AngleIncrement) * math.Copysign(1, upright)
	sweep.Reach = min(float64(scan.RangeMax), maxReach)
	cast(sweep, scan, base.Origin(), bodyRadius)
	return nil
}

func check(scan *msgs.LaserScan) error {
	const fullTurns = 4 * math.Pi
	span := math.Abs(float64(scan.AngleIncrement)) * float64(len(scan.Ranges))
	switch {
	case scan.Header.FrameID == "":
		return errors.New("the scan has no frame_id: set it in the laser's driver")
	case len(scan.Ranges) == 0 || len(scan.Ranges) > maxBeams:
		return fmt.Errorf("the scan has %d ranges: the driver must send 1 to %d", len(scan.Ranges), maxBeams)
	case !(span > 0 && span <= fullTurns && math.Abs(float64(scan.AngleMin)) <= fullTurns):
		return fmt.Errorf("the scan has angle_min %v and angle_increment %v for %d ranges: the driver must send radians",
			scan.AngleMin, scan.AngleIncrement, len(scan.Ranges))
	case !(scan.RangeMax > max(scan.RangeMin, 0)):
		return fmt.Errorf("the scan has range_min %v and range_max %v: the driver must send the laser's limits",
			scan.RangeMin, scan.RangeMax)
	}
	return nil
}

// cast fills in the ranges and points. Drivers say "no return" by zero, NaN, infinity or range_max.
func cast(sweep *track.Sweep, scan *msgs.LaserScan, base geom.Vec, bodyRadius float64) {
	ranges, points := sweep.Ranges[:0], sweep.Points[:0]
	direction, step := geom.Polar(1, sweep.Bearing), geom.Polar(1, sweep.Step)
	for _, reading := range scan.Ranges {
		length := float64(reading)
		point := sweep.Origin.Add(direction.Scale(length))
		switch fromBase := point.Sub(base); {
		case reading == 0 || !(length < sweep.Reach):
			length = math.Inf(1)
		case reading < 0 || reading < scan.RangeMin || fromBase.Dot(fromBase) < bodyRadius*bodyRadius:
			length = 0
		default:
			points = append(points, point)
		}
		ranges, direction = append(ranges, length), direction.Turn(step)
	}
	sweep.Ranges, sweep.Points = ranges, points
}
