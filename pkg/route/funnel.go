package route

import (
	"manyways/pkg/geom"
)

// funnel pulls a string taut through a channel, in linear time, by the algorithm of Lee and Preparata.
// The string is settled as far as the apex; from there one chain leads to each end of the last span.
type funnel struct {
	settled     geom.Path // ends at the apex
	length      float64   // of the settled part
	left, right chain
}

// chain is a path from the apex that bends one way only.
type chain struct {
	points []geom.Vec // those before apex are spent
	apex   int
	bend   float64 // 1 for left, −1 for right
}

// pull starts afresh from a point and passes through a channel.
func (f *funnel) pull(start geom.Vec, through channel) {
	f.settled, f.length = append(f.settled[:0], start), 0
	f.left = chain{points: append(f.left.points[:0], start), bend: 1}
	f.right = chain{points: append(f.right.points[:0], start), bend: -1}
	through = through.after(start)
	for i := range through {
		f.extend(&f.left, &f.right, through[i].Left)
		f.extend(&f.right, &f.left, through[i].Right)
	}
}

// extend adds a point to one chain. If the point lies beyond the other chain, the apex moves along that.
func (f *funnel) extend(own, other *chain, point geom.Vec) {
	const samePointSquared = 1e-12
	if step := point.Sub(own.points[len(own.points)-1]); step.Dot(step) < samePointSquared {
		return
	}
	last := own.tangent(point)
	if last == own.apex {
		for other.apex+1 < len(other.points) && other.wraps(other.apex+1, point) {
			other.apex++
			f.length += other.points[other.apex].Dist(own.points[last])
			own.points[last] = other.points[other.apex]
			f.settled = append(f.settled, own.points[last])
		}
	}
	own.points = append(own.points[:last+1], point)
}

// wraps reports whether a string to a point bends round the chain's i-th point.
func (c *chain) wraps(i int, point geom.Vec) bool {
	from := c.points[i-1]
	return c.bend*c.points[i].Sub(from).Cross(point.Sub(from)) > 0
}

// tangent returns the index at which a string to a point leaves the chain.
func (c *chain) tangent(point geom.Vec) int {
	last := len(c.points) - 1
	for last > c.apex && !c.wraps(last, point) {
		last--
	}
	return last
}

// unsettled returns the corners, from the apex on, of the string to a point on or just past the last span.
func (f *funnel) unsettled(end geom.Vec) geom.Path {
	for _, c := range [...]*chain{&f.left, &f.right} {
		last := c.apex
		for last+1 < len(c.points) && c.wraps(last+1, end) {
			last++
		}
		if last > c.apex {
			return c.points[c.apex : last+1]
		}
	}
	return f.settled[len(f.settled)-1:]
}

// lengthTo returns the length of the string to such a point.
func (f *funnel) lengthTo(end geom.Vec) float64 {
	rest := f.unsettled(end)
	return f.length + rest.Length() + rest[len(rest)-1].Dist(end)
}

// appendTo appends the whole string to such a point.
func (f *funnel) appendTo(path geom.Path, end geom.Vec) geom.Path {
	return append(append(append(path, f.settled...), f.unsettled(end)[1:]...), end)
}
