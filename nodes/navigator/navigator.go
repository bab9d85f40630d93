// Package navigator turns goals into missions, which the other nodes carry out, and ends each one.
// It is never slow, so a cancel reaches the controller at once.
package navigator

import (
	"errors"
	"fmt"

	"manyways/internal/bus"
	"manyways/internal/tf"
	"manyways/internal/topic"
	"manyways/msgs"
	"manyways/pkg/geom"
)

type navigator struct {
	node    bus.Node
	frames  *tf.Listener
	publish func(*msgs.Mission)
	mission msgs.Mission
}

// Start runs the navigator on a bus.
func Start(n bus.Node) error {
	frames, err := tf.Listen(n)
	if err != nil {
		return err
	}
	nav := &navigator{node: n, frames: frames, publish: topic.Mission.Advertise(n)}
	// The clock keeps ids apart across restarts where the seed is fixed, and chance does where the clock stands still.
	nav.mission.ID = (n.Rand().Uint64() ^ uint64(n.Now().UnixNano())) >> 1
	nav.announce() // calls off the mission of a navigator that was killed

	topic.GoalPose.Subscribe(n, nav.onGoalPose)
	topic.Status.Subscribe(n, nav.onStatus)
	n.OnShutdown(nav.end)
	return nil
}

func (nav *navigator) onGoalPose(request *msgs.PoseStamped) {
	goal, err := nav.locate(request)
	if err != nil {
		nav.node.Log().Warn("goal ignored: " + err.Error())
		return
	}
	nav.mission = msgs.Mission{ID: nav.mission.ID + 1, Active: true, Goal: msgs.PoseOf(goal)}
	nav.announce()
}

// locate takes a goal to the global frame, which an empty frame name also means.
func (nav *navigator) locate(request *msgs.PoseStamped) (geom.Pose, error) {
	goal := request.Pose.Planar()
	if frame := request.Header.FrameID; frame != "" && frame != nav.frames.Global() {
		transform, err := nav.frames.Lookup(nav.frames.Global(), frame, request.Header.Stamp.Time())
		if err != nil {
			return goal, fmt.Errorf("the goal's frame cannot be placed on the map: %w", err)
		}
		goal = transform.Planar().Compose(goal)
	}
	if !goal.Finite() {
		return goal, errors.New("the goal holds NaN or an infinity")
	}
	return goal, nil
}

func (nav *navigator) onStatus(status *msgs.Status) {
	if status.MissionID == nav.mission.ID && (status.State == msgs.StatusArrived || status.State == msgs.StatusFailed) {
		nav.end()
	}
}

func (nav *navigator) end() {
	if nav.mission.Active {
		nav.mission.Active = false
		nav.announce()
	}
}

func (nav *navigator) announce() {
	nav.mission.Header = msgs.Header{Stamp: msgs.Stamp(nav.node.Now()), FrameID: nav.frames.Global()}
	nav.publish(new(nav.mission))
}
