package route

import (
	"iter"
	"math"
	"slices"

	"manyways/pkg/geom"
)

const (
	// NeckSpacing is about how far apart the portals of a route are, in metres.
	NeckSpacing = 0.5

	noPortal NeckID = -1
)

// NeckID names a portal within its atlas.
type NeckID int32

// A Neck is a portal: a line from wall to wall that a route crosses. Routes that share an aisle share its portals.
type Neck struct {
	ID          NeckID
	Left, Right geom.Vec // as the route sees them
	Width       float64  // infinite beside an island as small as a chair leg, which does not bound an aisle
	WrongWay    float64  // the metres of lane that the route goes against here, up to fourfold in a long one: see [Atlas.Directions]
}

// Tolls are penalties for crossing portals in either direction, in metres. The portals must be of the same atlas.
type Tolls map[NeckID]float64

// of returns a portal's penalty within the range that a search can add up: from nothing to 10 km.
func (t Tolls) of(id NeckID) float64 {
	const highest = 10_000
	if penalty := t[id]; penalty > 0 {
		return min(penalty, highest)
	}
	return 0
}

// portal is a Neck as the atlas keeps it. The first portals are the gates, in the same order.
type portal struct {
	Width float64
	Exit  door // for a portal that is no gate: the exit that it separates from its room's junction, if any
}

// choosePortals takes the gates, and the narrowest edge whose middle lies in each square of the map.
func (a *Atlas) choosePortals(open []edge, onSmallIsland []bool) {
	m := &a.Mesh
	a.NeckAt = slices.Repeat([]NeckID{noPortal}, len(m.Twin))
	taken := map[[2]int32]bool{}
	square := func(e edge) [2]int32 {
		left, right := m.ends(e)
		middle := left.Lerp(right, 0.5).Sub(m.Corners[0]).Scale(1 / NeckSpacing)
		return [2]int32{int32(math.Floor(middle.X)), int32(math.Floor(middle.Y))}
	}
	add := func(e edge, exit door) {
		width := m.width(e)
		if onSmallIsland[m.Origin[e]] || onSmallIsland[m.Origin[e.Next()]] {
			width = math.Inf(1)
		}
		a.NeckAt[e], a.NeckAt[m.Twin[e]] = NeckID(len(a.Necks)), NeckID(len(a.Necks))
		a.Necks = append(a.Necks, portal{width, exit})
		taken[square(e)] = true
	}
	for _, g := range a.Gates {
		add(g.Edge, noDoor)
	}
	for _, e := range slices.Backward(open) {
		if !taken[square(e)] {
			outer := a.Places[e.Triangle()]
			if outer.Inward != e {
				outer = a.Places[m.Twin[e].Triangle()]
			}
			add(e, outer.Exit)
		}
	}
}

// describePortals turns crossings that are portals into what a route tells of them.
func (a *Atlas) describePortals(way []edge) []Neck {
	portals := make([]Neck, len(way))
	for i, e := range way {
		a.describePortal(&portals[i], e)
	}
	return portals
}

// describePortal fills in a portal where it lies, since a long route has hundreds to copy.
func (a *Atlas) describePortal(portal *Neck, e edge) {
	portal.Left, portal.Right = a.Mesh.ends(e)
	portal.ID, portal.Width, portal.WrongWay = a.NeckAt[e], a.Necks[a.NeckAt[e]].Width, a.wrongWay(e)
}

// AllPortals yields each portal of the atlas, as seen by a route that keeps to the lanes' directions, in constant
// time for each.
func (a *Atlas) AllPortals() iter.Seq[Neck] {
	return func(yield func(Neck) bool) {
		for _, s := range a.directions.sections {
			var portal Neck
			if a.describePortal(&portal, s.edge); !yield(portal) {
				return
			}
		}
	}
}
