package replanner

import (
	"fmt"
	"time"

	"manyways/msgs"
	"manyways/pkg/replan"
)

const (
	statusPeriod   = 500 * time.Millisecond
	blockagePeriod = time.Second
	headway        = 0.3 // m along the route that count as progress
	roaming        = 4   // times its patience that a robot may go without progress when nothing seems to hinder it
)

// report tells the assigner of a way that is shut, and the navigator how things stand.
func (r *replanner) report(plan replan.Plan) {
	now, run := r.node.Now(), r.run
	due := func(sent time.Time, period time.Duration) bool { return now.Sub(sent).Abs() >= period }
	if run.isUnheeded() { // the robot stands for the controller's reason
		plan.Hindrance = replan.None
	}
	r.count(plan)

	if (plan.Hindrance == replan.Blocked || plan.Hindrance == replan.Astray) && due(run.blockageSent, blockagePeriod) {
		run.blockageSent = now
		r.publishBlockage(&msgs.Blockage{
			Header: r.header(), MissionID: r.mission.ID,
			Position: msgs.PointOf(plan.BlockedAt), Delay: plan.Delay, Astray: plan.Hindrance == replan.Astray,
		})
	}

	state, reason := msgs.StatusWorking, explain(plan)
	switch {
	case run.roamed > roaming*r.params.Patience:
		state, reason = msgs.StatusFailed, fmt.Sprintf("the robot has got no nearer its goal in %.0f s", run.roamed)
	case reason == "":
	case max(run.hindered, run.astray) > r.params.Patience:
		state, reason = msgs.StatusFailed, fmt.Sprintf("%s, and it has got no nearer in %.0f s", reason, r.params.Patience)
	default:
		state = msgs.StatusWaiting
	}
	if reason != run.reason || due(run.statusSent, statusPeriod) {
		run.reason, run.statusSent = reason, now
		r.tell(state, reason, plan.Remaining)
	}
}

func (r *replanner) tell(state uint8, reason string, remaining float64) {
	r.publishStatus(&msgs.Status{
		Header: r.header(), MissionID: r.mission.ID, Node: r.node.Name(),
		State: state, Reason: reason, DistanceRemaining: remaining,
	})
}

func (r *replanner) header() msgs.Header {
	return msgs.Header{Stamp: msgs.Stamp(r.node.Now()), FrameID: r.frames.Global()}
}

// count adds the time since the last plan to the run's counts. A gap in the scans or a jump of the clock is no such
// time, and giving way counts for little, since that is how a crowd gets sorted out.
func (r *replanner) count(plan replan.Plan) {
	const longestStep, givingWayShare = 0.5, 0.25
	now, run := r.node.Now(), r.run
	elapsed := min(max(now.Sub(run.planned).Seconds(), 0), longestStep)
	run.planned = now
	if !run.isUnheeded() {
		run.roamed += elapsed
	}
	switch {
	case plan.Remaining < run.nearest-headway:
		run.nearest, run.hindered, run.roamed = plan.Remaining, 0, 0
		r.halted = false // a restarted controller's word that it drives may have been lost
	case plan.Hindrance == replan.GivingWay:
		run.hindered += givingWayShare * elapsed
	case plan.Hindrance != replan.None:
		run.hindered += elapsed
	}
	if run.astray += elapsed; plan.Hindrance != replan.Astray {
		run.astray = 0
	}
	if run.unheeded += elapsed; !r.halted {
		run.unheeded = 0
	}
}

// isUnheeded reports whether the controller has been halted for longer than a dropped message explains.
func (run *run) isUnheeded() bool {
	const hiccup = 2.0 // s
	return run.unheeded > hiccup
}

func explain(plan replan.Plan) string {
	switch plan.Hindrance {
	case replan.GivingWay:
		return "giving way to another robot"
	case replan.Blocked:
		return fmt.Sprintf("the way is shut near %.0f, %.0f", plan.BlockedAt.X, plan.BlockedAt.Y)
	case replan.GoalTaken:
		return "something stands on the goal"
	case replan.Astray:
		return "the robot is off its route, or its pose lies in a wall"
	default:
		return ""
	}
}
