package navigator

import (
	"testing"
	"time"

	"manyways/internal/transport/inproc"
	"manyways/msgs"
	"manyways/pkg/geom"
)

func TestAJumpOfTheClockKeepsNoRobotWaitingAside(t *testing.T) {
	for jump, returns := range map[time.Duration]bool{5 * time.Second: false, time.Hour: true, -time.Hour: true} {
		b := inproc.New(time.Unix(10_000, 0))
		nav := &navigator{node: b.Node("navigator", inproc.Config{})}
		nav.params.MaxSpeed = 0.2
		nav.trip = newTrip(nav.node, func() msgs.Header { return msgs.Header{} }, func(ending) {})
		errand := &stepAside{nav: nav}
		errand.onTripEnd(ending{kind: succeeded})
		b.Jump(b.Now().Add(jump))
		if errand.wait(geom.Vec{}, nil); errand.returning != returns {
			t.Errorf("after %v, returning is %v", jump, errand.returning)
		}
	}
}
