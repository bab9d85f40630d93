package navigator

import (
	"time"

	"manyways/internal/node/action"
	"manyways/internal/node/bus"
	"manyways/msgs"
	"manyways/pkg/geom"
)

var goalUpdate = bus.Topic[*msgs.PoseStamped]{Name: "goal_update"}

// toPose is the task of navigate_to_pose and goal_pose.
type toPose struct {
	nav   *navigator
	stamp time.Time // of the request
	began time.Time // by this robot's clock
}

func (nav *navigator) goToPose(client *action.Goal, request *action.PoseRequest) {
	if goal, why, ok := nav.place("the goal", request.Pose); !ok {
		nav.refuse(client, why)
	} else if nav.begin(client, &toPose{nav, request.Pose.Header.Stamp.Time(), nav.node.Now()}) {
		nav.trip.goTo(goal)
	}
}

// onGoalUpdate moves the goal for the client that sent it. As in Nav2 it starts nothing, and an update that is stamped
// before the request was meant for an earlier one, unless the clock has gone back since.
func (nav *navigator) onGoalUpdate(update *msgs.PoseStamped) {
	task, running := nav.task.(*toPose)
	if !running {
		return
	}
	stamp, rewound := update.Header.Stamp, nav.node.Now().Before(task.began)
	if stamp != (msgs.Time{}) && stamp.Time().Before(task.stamp) && !rewound {
		return
	}
	if goal, why, ok := nav.place("the update", *update); ok {
		nav.trip.move(goal)
	} else {
		nav.refuse(nil, why)
	}
}

func (t *toPose) tick() {
	if robot, err := t.nav.belief.Robot(); err == nil {
		t.nav.client.Report(t.nav.feedback(t.nav.client, robot, 0))
	}
}

func (t *toPose) onTripEnd(how ending) { t.nav.end(how) }
func (t *toPose) leave(ending)         {}

// feedback describes the trip, after which the robot has some metres further to go.
func (nav *navigator) feedback(client *action.Goal, robot geom.Pose, further float64) action.Feedback {
	now := nav.trip.progressAt(robot)
	distance := now.remaining + further
	return action.Feedback{
		CurrentPose:            nav.stamped(robot),
		NavigationTime:         action.Duration(client.Elapsed()),
		EstimatedTimeRemaining: action.Duration(seconds(distance / nav.params.MaxSpeed)),
		DistanceRemaining:      float32(distance),
		PositionTrackingError:  float32(now.offset),
		HeadingTrackingError:   float32(now.turn),
	}
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
