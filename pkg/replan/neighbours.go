package replan

import (
	"slices"

	"manyways/pkg/geom"
	"manyways/pkg/track"
)

// neighbours remembers of each agent what its track does not.
type neighbours struct {
	now, before []neighbour
}

type neighbour struct {
	track.Agent
	course  geom.Vec // the way that it last moved; zero if it has never been seen to
	offered int      // how often it has been given room since then
}

// watch takes a scan's agents. Anything slower than moving does not count as a course: turning on the spot moves a
// turret too.
func (n *neighbours) watch(agents []track.Agent, moving float64) {
	n.now, n.before = n.before[:0], n.now
	for _, agent := range agents {
		next := neighbour{course: agent.Velocity.Unit()}
		if agent.Velocity.Len() < moving {
			next = neighbour{}
			if i := slices.IndexFunc(n.before, func(known neighbour) bool { return known.ID == agent.ID }); i >= 0 {
				next = n.before[i]
			}
		}
		next.Agent = agent
		n.now = append(n.now, next)
	}
}

// mayBeWaiting is false for one that stood there long before the robot came, or has ignored the room that it was given.
func (n *neighbour) mayBeWaiting(detained float64) bool {
	const earlier, offers = 8.0, 3
	return n.Still < detained+earlier && n.offered < offers && (n.Peer || n.course != geom.Vec{})
}

// across returns the nearest neighbour that is close by on the robot's way and may be waiting for it, or nil.
func (n *neighbours) across(way geom.Path, robot geom.Vec, config Config, detained float64) (nearest *neighbour) {
	least := 0.45 // m between the bodies
	for i := range n.now {
		other := &n.now[i]
		reach := other.Radius + config.Radius
		gap := other.Position.Dist(robot) - reach
		if gap > least || !other.mayBeWaiting(detained) || len(way) < 2 {
			continue
		}
		if foot, _ := way.Nearest(other.Position); foot != way[0] && foot.Dist(other.Position) < reach+2*config.Margin {
			nearest, least = other, gap
		}
	}
	return nearest
}
