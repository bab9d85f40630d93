package route

import (
	"slices"

	"manyways/pkg/geom"
)

// smallIsland is the size under which a robot passes an obstacle on whichever side suits it, as with a chair leg.
const smallIsland = 0.35

// obstacles are the groups of corners that a robot cannot pass between. Each is named by its first corner.
type obstacles struct {
	of    []int32 // by corner
	small []bool  // by corner
}

// An island is an obstacle that robots can go round, and big enough to divide two aisles.
type island struct{ Point geom.Vec }

func (a *Atlas) findObstacles() obstacles {
	m := &a.Mesh
	groups := newPartition(len(m.Corners))
	for e := range edge(len(m.Twin)) {
		if m.Twin[e] > e && !a.isOpen(e) {
			groups.join(m.Origin[e], m.Origin[e.Next()])
		}
	}
	found := obstacles{groups, make([]bool, len(m.Corners))}
	low, high := slices.Clone(m.Corners), slices.Clone(m.Corners)
	for i, corner := range m.Corners {
		g := groups.find(int32(i))
		found.of[i] = g
		low[g] = geom.Vec{X: min(low[g].X, corner.X), Y: min(low[g].Y, corner.Y)}
		high[g] = geom.Vec{X: max(high[g].X, corner.X), Y: max(high[g].Y, corner.Y)}
	}
	for i, g := range found.of {
		found.small[i] = max(high[g].X-low[g].X, high[g].Y-low[g].Y) < smallIsland
	}
	return found
}

func (a *Atlas) isOpen(e edge) bool {
	return a.Places[e.Triangle()].Room != noRoom && a.Places[a.Mesh.Twin[e].Triangle()].Room != noRoom && a.Mesh.width(e) >= a.leastWidth()
}

func (o obstacles) islands(corners []geom.Vec) []island {
	var islands []island
	for i, corner := range corners {
		if o.of[i] == int32(i) && !o.small[i] {
			islands = append(islands, island{corner})
		}
	}
	return islands
}

// SameAisles reports whether two paths with the same ends differ by nothing bigger than chair legs: 0.35 m across.
// The time is proportional to their corners times the map's islands.
func (a *Atlas) SameAisles(first, second geom.Path) bool {
	// The legs that both begin or end with count alike for both.
	for len(first) > 1 && len(second) > 1 && first[0] == second[0] && first[1] == second[1] {
		first, second = first[1:], second[1:]
	}
	for i, j := len(first)-1, len(second)-1; i > 0 && j > 0 && first[i] == second[j] && first[i-1] == second[j-1]; i, j = i-1, j-1 {
		first, second = first[:i], second[:j]
	}
	return !slices.ContainsFunc(a.Islands, func(i island) bool {
		return passesEastOf(first, i.Point) != passesEastOf(second, i.Point)
	})
}

// passesEastOf reports whether a path crosses the ray from a point along the x axis an odd number of times.
func passesEastOf(path geom.Path, point geom.Vec) bool {
	odd := false
	for i := 1; i < len(path); i++ {
		from, to := path[i-1], path[i]
		if rises := to.Y > point.Y; rises != (from.Y > point.Y) && rises == (to.Sub(from).Cross(point.Sub(from)) > 0) {
			odd = !odd
		}
	}
	return odd
}
