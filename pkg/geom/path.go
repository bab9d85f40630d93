package geom

import "math"

// Path is a polyline of at least one point.
type Path []Vec

// Length returns the distance along the whole path.
func (p Path) Length() float64 {
	length := 0.0
	for i := 1; i < len(p); i++ {
		length += p[i].Dist(p[i-1])
	}
	return length
}

// At returns the point at a distance along the path, or the nearer end for a distance beyond it.
func (p Path) At(distance float64) Vec {
	for i := 1; i < len(p); i++ {
		step := p[i].Dist(p[i-1])
		if distance < step && step > 0 {
			return p[i-1].Lerp(p[i], max(distance, 0)/step)
		}
		distance -= step
	}
	return p[len(p)-1]
}

// Resample returns evenly spaced points along the path, at most spacing apart, with both ends.
func (p Path) Resample(spacing float64) Path {
	length := p.Length()
	steps := int(math.Ceil(length / spacing))
	samples := append(make(Path, 0, steps+1), p[0])
	covered := 0.0
	for i := 1; i < len(p); i++ {
		step := p[i].Dist(p[i-1])
		for len(samples) < steps {
			next := length * float64(len(samples)) / float64(steps)
			if next > covered+step {
				break
			}
			samples = append(samples, p[i-1].Lerp(p[i], (next-covered)/step))
		}
		covered += step
	}
	if steps > 0 {
		samples = append(samples, p[len(p)-1])
	}
	return samples
}
