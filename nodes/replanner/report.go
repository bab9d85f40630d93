package replanner

import (
	"fmt"
	"time"

	"manyways/msgs"
	"manyways/pkg/replan"
)

// report tells the assigner of a way that is shut, and the navigator how things stand.
func (r *replanner) report(plan replan.Plan) {
	now, run := r.node.Now(), r.run
	header := msgs.Header{Stamp: msgs.Stamp(now), FrameID: r.frames.Global()}
	due := func(sent time.Time, period time.Duration) bool { return now.Sub(sent).Abs() >= period }

	if (plan.Hindrance == replan.Blocked || plan.Hindrance == replan.Astray) && due(run.blockageSent, blockagePeriod) {
		run.blockageSent = now
		r.publishBlockage(&msgs.Blockage{
			Header: header, MissionID: r.mission.ID,
			Position: msgs.PointOf(plan.BlockedAt), Delay: plan.Delay, Astray: plan.Hindrance == replan.Astray,
		})
	}

	state, reason := msgs.StatusWorking, explain(plan)
	if reason != "" {
		state = msgs.StatusWaiting
	}
	if run.count(plan, now); run.hindered > r.params.Patience {
		state, reason = msgs.StatusFailed, fmt.Sprintf("%s, and it has got no nearer in %.0f s", reason, r.params.Patience)
	}
	if reason != run.reason || due(run.statusSent, statusPeriod) {
		run.reason, run.statusSent = reason, now
		r.publishStatus(&msgs.Status{
			Header: header, MissionID: r.mission.ID, Node: r.node.Name(),
			State: state, Reason: reason, DistanceRemaining: plan.Remaining,
		})
	}
}

// count adds up the time for which the robot has been hindered since it last made headway. A gap in the scans or a jump
// of the clock is no such time, and giving way counts for little, since that is how a crowd gets sorted out.
func (run *run) count(plan replan.Plan, now time.Time) {
	const longestStep, givingWayShare = 0.5, 0.25
	elapsed := min(max(now.Sub(run.planned).Seconds(), 0), longestStep)
	run.planned = now
	switch {
	case plan.Remaining < run.nearest-headway:
		run.nearest, run.hindered = plan.Remaining, 0
	case plan.Hindrance == replan.GivingWay:
		run.hindered += givingWayShare * elapsed
	case plan.Hindrance != replan.None:
		run.hindered += elapsed
	}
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
