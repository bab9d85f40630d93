package assign

import (
	"cmp"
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
	sorted := make([][]route.Neck, len(routes))
	for i, r := range routes {
		sorted[i] = slices.DeleteFunc(slices.Clone(r.Necks), func(n route.Neck) bool { return p.lanes(n.Width) >= hallLanes })
		slices.SortFunc(sorted[i], narrowestFirst)
	}
	overlap := newMatrix(len(routes))
	for j := range routes {
		for k := range j + 1 {
			if neck, shared := firstShared(sorted[j], sorted[k]); shared {
				overlap[j][k] = p.queueDelay(neck.Width)
				overlap[k][j] = overlap[j][k]
			}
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

func narrowestFirst(a, b route.Neck) int {
	return cmp.Or(cmp.Compare(a.Width, b.Width), cmp.Compare(a.ID, b.ID))
}

func firstShared(a, b []route.Neck) (route.Neck, bool) {
	for len(a) > 0 && len(b) > 0 {
		switch order := narrowestFirst(a[0], b[0]); {
		case order < 0:
			a = a[1:]
		case order > 0:
			b = b[1:]
		default:
			return a[0], true
		}
	}
	return route.Neck{}, false
}
