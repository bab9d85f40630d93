package assign

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"manyways/pkg/geom"
	"manyways/pkg/route"
)

// The spacings, in metres, at which a route is tested for lying beside another.
const fineStep, coarseStep = 0.2, 0.6

// lengthOverlap is the paper's overlap: the time, with traffic, that one route spends within a robot's diameter
// of another. Spread's routes differ by whole aisles, and only a pair's sum counts for it, so it measures each pair once,
// and coarsely.
func (p *Planner) lengthOverlap(routes []route.Route) [][]float64 {
	density, weight := p.crowding()
	overlap, step := newMatrix(len(routes)), fineStep
	if p.Policy == Spread {
		step = coarseStep
	}
	stretches := make([][]stretch, len(routes))
	for j, own := range routes {
		stretches[j] = cutUp(own.Points)
	}
	var delays []float64
	for k, other := range routes {
		samples := other.Points.Resample(step)
		delay := p.OverlapWeight * other.Points.Length() / float64(len(samples)) / p.Speed
		delays = slices.Grow(delays[:0], len(samples))[:len(samples)]
		for i, sample := range samples {
			delays[i] = delay
			if weight > 0 {
				delays[i] *= 1 + weight*density.At(sample)
			}
		}
		for j := range routes {
			switch {
			case j == k:
				overlap[j][k] = floats.Sum(delays)
			case j < k && p.Policy == Spread:
				overlap[j][k] = overlap[k][j]
			default:
				overlap[j][k] = sumBeside(stretches[j], 2*p.Atlas.Radius(), samples, step, delays)
			}
		}
	}
	return overlap
}

// A stretch is a few legs of a path, with a circle round them that spares most samples a look at each leg.
type stretch struct {
	points geom.Path
	centre geom.Vec
	radius float64
}

func cutUp(path geom.Path) []stretch {
	const legs = 8
	stretches := make([]stretch, 0, len(path)/legs+1)
	for first := 0; first+1 < len(path); first += legs {
		points := path[first:min(first+legs+1, len(path))]
		centre, square := points[0].Lerp(points[len(points)-1], 0.5), 0.0
		for _, p := range points {
			square = max(square, p.Sub(centre).Dot(p.Sub(centre)))
		}
		stretches = append(stretches, stretch{points, centre, math.Sqrt(square)})
	}
	return stretches
}

// sumBeside adds up the values of some samples, a step apart, that lie within a distance of a path.
func sumBeside(path []stretch, within float64, samples geom.Path, step float64, values []float64) float64 {
	// Samples follow the path for long stretches, so each search begins where the last one succeeded.
	sum, at, leg := 0.0, 0, 1
	for i := 0; i < len(samples); i++ {
		sample, nearest := samples[i], math.Inf(1) // or less than the nearest, which only skips fewer samples
		for range path {
			s := &path[at]
			distance := sample.Dist(s.centre) - s.radius
			if distance <= within+step {
				distance, leg = approach(s.points, leg, sample, within)
			}
			if distance < nearest {
				if nearest = distance; nearest <= within {
					break
				}
			}
			if at, leg = at+1, 1; at == len(path) {
				at = 0
			}
		}
		if beyond := nearest - within; beyond > 0 {
			i += int(beyond / step)
		} else {
			sum += values[i]
		}
	}
	return sum
}

// approach tries a path's legs in turn, from the one that ends at an index, until one is near enough to a point.
// It returns the least distance found, and the leg at which it stopped.
func approach(path geom.Path, leg int, point geom.Vec, enough float64) (float64, int) {
	least := math.Inf(1)
	for range len(path) - 1 {
		// Most legs lie wholly ahead of the point or behind it, which spares the division in OnSegment.
		from, along := path[leg-1], path[leg].Sub(path[leg-1])
		gap := point.Sub(from)
		if ahead, square := gap.Dot(along), along.Dot(along); ahead >= square {
			gap = point.Sub(from.Add(along))
		} else if ahead > 0 {
			gap = point.Sub(from.Add(along.Scale(ahead / square)))
		}
		if square := gap.Dot(gap); square < least {
			if least = square; square <= enough*enough {
				break
			}
		}
		if leg++; leg == len(path) {
			leg = 1
		}
	}
	return math.Sqrt(least), leg
}
