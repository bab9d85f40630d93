package scenario

import (
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

// Region is the cells that a disc can get to from some place.
type Region struct {
	world         *gridmap.Map
	width, height int
	inside        []bool
}

// Flood finds the free cells that are joined to a place by cells with more than some clearance.
func Flood(world *gridmap.Map, from geom.Vec, clearance float64) *Region {
	r := &Region{world: world}
	r.width, r.height = world.Size()
	r.inside = make([]bool, r.width*r.height)
	for open := []gridmap.Cell{world.CellAt(from)}; len(open) > 0; {
		cell := open[len(open)-1]
		open = open[:len(open)-1]
		if !world.IsFree(cell) || r.inside[cell.Y*r.width+cell.X] || clearance > 0 && cellClearance(world, cell) <= clearance {
			continue
		}
		r.inside[cell.Y*r.width+cell.X] = true
		open = append(open, gridmap.Cell{X: cell.X, Y: cell.Y + 1}, gridmap.Cell{X: cell.X, Y: cell.Y - 1},
			gridmap.Cell{X: cell.X + 1, Y: cell.Y}, gridmap.Cell{X: cell.X - 1, Y: cell.Y})
	}
	return r
}

// Contains reports whether a point's cell is in the region.
func (r *Region) Contains(point geom.Vec) bool {
	cell := r.world.CellAt(point)
	return r.world.IsFree(cell) && r.inside[cell.Y*r.width+cell.X]
}

// cellClearance is the distance from a free cell's centre to that of the nearest wall cell, less half a cell. That is
// what an image's distance transform gives, so scripts outside Manyways can place the same robots.
func cellClearance(world *gridmap.Map, cell gridmap.Cell) float64 {
	const justInside = 1.0001
	centre := world.Centre(cell)
	wall := world.CellAt(centre.Lerp(world.NearestWall(centre), justInside))
	return centre.Dist(world.Centre(wall)) - world.Resolution()/2
}
