package assign

import (
	"math"
	"slices"

	"manyways/pkg/route"
)

const (
	laneGap   = 0.15 // m that robots leave between each other, side by side
	hallLanes = 5    // a place with this many lanes holds nobody up
)

// lanes returns how many robots pass a place abreast. It is at least one, and need not be whole.
func (p *Planner) lanes(width float64) float64 {
	return max(1, (width-laneGap)/(2*p.Atlas.Radius()+laneGap))
}

// queueDelay returns the seconds that a robot waits at a neck for each other one that comes there with it.
func (p *Planner) queueDelay(width float64) float64 {
	narrowness := max(0, hallLanes/p.lanes(width)-1) / (hallLanes - 1)
	return p.QueueWeight * narrowness * 2 * p.Atlas.Radius() / p.Speed
}

// queueOverlap charges two routes for the narrowest neck that they share. Robots that have queued once leave in file,
// so further necks that are no narrower cost them nothing more.
func (p *Planner) queueOverlap(routes []route.Route) [][]float64 {
	overlap := newMatrix(len(routes))
	for j, own := range routes {
		necks := neckSetOf(own)
		for k, other := range routes[:j+1] {
			narrowest := math.Inf(1)
			for _, neck := range other.Necks {
				if neck.Width < narrowest && necks.has(neck) {
					narrowest = neck.Width
				}
			}
			overlap[j][k] = p.queueDelay(narrowest)
			overlap[k][j] = overlap[j][k]
		}
	}
	discountLateRelief(overlap)
	return overlap
}

// discountLateRelief trusts two routes less to relieve each other when they also share a neck. Robots all cut the same
// corner there, so they leave it in a thinner file than its lanes allow, which passes a narrower place with little delay.
func discountLateRelief(overlap [][]float64) {
	const thinning = 2.5
	for j := range overlap {
		for k := range j {
			overlap[j][k] = min(thinning*overlap[j][k], max(overlap[j][j], overlap[k][k]))
			overlap[k][j] = overlap[j][k]
		}
	}
	for j, row := range overlap {
		row[j] = slices.Max(row)
	}
}

// neckSet is the necks that a route crosses.
type neckSet []bool

func neckSetOf(r route.Route) neckSet {
	var highest route.NeckID
	for _, neck := range r.Necks {
		highest = max(highest, neck.ID)
	}
	set := make(neckSet, highest+1)
	for _, neck := range r.Necks {
		set[neck.ID] = true
	}
	return set
}

func (s neckSet) has(neck route.Neck) bool { return int(neck.ID) < len(s) && s[neck.ID] }
