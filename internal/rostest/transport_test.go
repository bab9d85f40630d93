//go:build ros2

package rostest

import (
	"context"
	"testing"
	"time"

	"manyways/internal/bus"
	"manyways/internal/rcl"
	"manyways/internal/rosbus"
	"manyways/internal/topic"
	"manyways/msgs"
)

// runNodes runs nodes in this process until one of them calls finish.
func runNodes(t *testing.T, arguments []string, nodes func(finish func()) []rosbus.Node) {
	t.Helper()
	ros, err := rcl.NewContext(append([]string{"--ros-args", "--disable-stdout-logs"}, arguments...), takeDomain(t))
	must(t, err)
	ctx, finish := context.WithTimeout(t.Context(), patience)
	defer finish()
	must(t, rosbus.Run(ctx, ros, rosbus.Config{Name: "manyways", Nodes: nodes(finish)}))
	must(t, ros.Close())
}

func TestClonedRobotsDrawDifferentNumbersUnlessSeeded(t *testing.T) {
	t.Parallel()
	draw := func(arguments ...string) (number uint64) {
		runNodes(t, arguments, func(finish func()) []rosbus.Node {
			return []rosbus.Node{{Name: "assigner", Start: func(n bus.Node) error {
				number = n.Rand().Uint64()
				finish()
				return nil
			}}}
		})
		return number
	}
	if first, second := draw(), draw(); first == second {
		t.Error("two robots without a seed drew the same number")
	}
	seeded := draw("-p", "seed:=7")
	if draw("-p", "seed:=7") != seeded {
		t.Error("one seed gave two numbers")
	}
	if draw("-p", "seed:=7", "-r", "__ns:=/r2") == seeded {
		t.Error("two robots of a seeded fleet drew the same number")
	}
}

// DDS would hand the message back too, so that an old mission could follow a newer one.
func TestAMessageWithinTheProcessArrivesOnce(t *testing.T) {
	t.Parallel()
	sent := &msgs.PoseStamped{}
	var received []*msgs.PoseStamped
	runNodes(t, nil, func(finish func()) []rosbus.Node {
		return []rosbus.Node{{Name: "echo", Start: func(n bus.Node) error {
			topic.GoalPose.Subscribe(n, func(m *msgs.PoseStamped) { received = append(received, m) })
			publish, ticksSinceSent := topic.GoalPose.Advertise(n), 0
			n.Every(100*time.Millisecond, func() {
				if len(n.(bus.Graph).Subscribers(topic.GoalPose.Name)) == 0 {
					return
				}
				if ticksSinceSent++; ticksSinceSent == 1 {
					publish(sent)
				} else if ticksSinceSent == 5 {
					finish()
				}
			})
			return nil
		}}}
	})
	if len(received) != 1 || received[0] != sent {
		t.Errorf("received %v, want just the message that was sent", received)
	}
}
