package gridmap

import (
	"math"

	"manyways/pkg/geom"
)

// NearestWall returns the nearest point of any wall, which is the point itself inside one. Walls are whole squares,
// so the answer holds between cell centres too, and a door three cells wide measures three cells. It takes constant time.
// In return, where three or more walls are about equally near, it may pick one that is some half a cell farther.
func (m *Map) NearestWall(point geom.Vec) geom.Vec {
	return m.fromGrid(m.nearestWall(m.toGrid(point)))
}

// Clearance returns the distance to the NearestWall.
func (m *Map) Clearance(point geom.Vec) float64 {
	grid := m.toGrid(point)
	return grid.Dist(m.nearestWall(grid)) * m.resolution
}

// nearestWall tries the walls that are nearest to the four cell centres around a point in grid units.
func (m *Map) nearestWall(grid geom.Vec) geom.Vec {
	if !(grid.X > 0 && grid.Y > 0 && grid.X < float64(m.width) && grid.Y < float64(m.height)) {
		return grid // off the map, perhaps too far for an int
	}
	m.measure()
	left, bottom := int(math.Floor(grid.X-0.5)), int(math.Floor(grid.Y-0.5))
	nearest, least := grid, math.Inf(1)
	for corner := range 4 {
		wall := Cell{left + corner&1, bottom + corner>>1}
		if m.contains(wall) {
			to := m.toWall[wall.Y*m.width+wall.X]
			wall = Cell{wall.X + int(to.x), wall.Y + int(to.y)}
		}
		edge := geom.Vec{X: withinCell(grid.X, wall.X), Y: withinCell(grid.Y, wall.Y)}
		if gap := edge.Sub(grid); gap.Dot(gap) < least {
			nearest, least = edge, gap.Dot(gap)
		}
	}
	return nearest
}

func withinCell(coordinate float64, cell int) float64 {
	low := float64(cell)
	if coordinate < low {
		return low
	}
	if coordinate > low+1 {
		return low + 1
	}
	return coordinate
}

// Clear reports whether a disc can slide from one point to another without touching a wall.
func (m *Map) Clear(from, to geom.Vec, radius float64) bool {
	length, direction := from.Dist(to), to.Sub(from).Unit()
	if math.IsNaN(length) || math.IsInf(length, 0) {
		return false
	}
	for along := 0.0; ; {
		spare := m.Clearance(from.Add(direction.Scale(along))) - radius
		if !(spare > 0) {
			return false
		}
		if along >= length {
			return true
		}
		along = min(along+max(spare, m.resolution/4), length)
	}
}
