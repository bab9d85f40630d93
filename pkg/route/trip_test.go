package route_test

import (
	"math/rand/v2"
	"testing"

	"manyways/internal/testkit"
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/route"
)

const burger = 0.124

// randomPlace returns a point at which a robot fits.
func randomPlace(random *rand.Rand, m *gridmap.Map, radius float64) geom.Vec {
	width, height := m.Size()
	for {
		point := m.Origin().Apply(geom.Vec{X: random.Float64() * float64(width), Y: random.Float64() * float64(height)}.Scale(m.Resolution()))
		if m.Clearance(point) > radius {
			return point
		}
	}
}

// checkRoute fails unless a route joins its ends, and keeps at least 1.5 cm off the walls, or as much as its ends do.
func checkRoute(t interface{ Fatalf(string, ...any) }, m *gridmap.Map, radius float64, from, to geom.Vec, r route.Route) {
	if r.Points[0] != from || r.Points[len(r.Points)-1] != to {
		t.Fatalf("the route from %v to %v is %v", from, to, r.Points)
	}
	least := min(radius+0.015, m.Clearance(from)-0.01, m.Clearance(to)-0.01)
	for i := 1; i < len(r.Points); i++ {
		if !m.Clear(r.Points[i-1], r.Points[i], least) {
			t.Fatalf("from %v to %v: leg %d of %d, %v to %v, comes within %.3f m of a wall",
				from, to, i, len(r.Points)-1, r.Points[i-1], r.Points[i], least)
		}
	}
}

func TestRoutesOnRealMapsKeepOffTheWalls(t *testing.T) {
	for _, shared := range testkit.SharedMaps(t) {
		t.Run(shared.Name, func(t *testing.T) {
			m := shared.Load(t)
			for _, radius := range []float64{burger, 0.238} {
				atlas, random, connected := route.Prepare(m, radius), rand.New(rand.NewPCG(1, 2)), 0
				for range 100 {
					from, to := randomPlace(random, m, radius), randomPlace(random, m, radius)
					trip, err := atlas.Trip(from, to)
					if err != nil {
						continue
					}
					connected++
					for _, r := range trip.Cheapest(6, nil) {
						checkRoute(t, m, radius, from, to, r)
					}
				}
				if connected < 30 {
					t.Errorf("only %d of 100 trips are possible at radius %v", connected, radius)
				}
			}
		})
	}
}
