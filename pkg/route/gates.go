package route

import (
	"math"

	"manyways/pkg/geom"
)

// The search lets a path cross a gate at evenly spaced posts, which include the two places where it hugs a corner.
const (
	postSpacing = 0.25
	maxPosts    = 16
)

// A gate is the narrowest edge between two junctions.
type gate struct {
	Edge  edge
	Price float64 // for being tight, in metres
	Posts []geom.Vec
	First int32 // where its doors' posts begin in a table of all doors' posts
}

// A door is a gate with a direction: twice the gate's index, plus one for crossing against its edge.
type door int32

func (d door) gate() int32   { return int32(d / 2) }
func (d door) reverse() door { return d ^ 1 }

// A link leads from a door across the room behind it to another door.
type link struct {
	To      door
	Lengths []float32 // of the taut path from each post (rows) to each post (columns)
}

func (a *Atlas) addGate(e edge) {
	across := a.Mesh.appendNarrowest(nil, e)[0]
	posts := []geom.Vec{across.Left}
	gaps := min(math.Ceil(across.Left.Dist(across.Right)/postSpacing), maxPosts-1)
	for i := 1.0; i <= gaps; i++ {
		posts = append(posts, across.Left.Lerp(across.Right, i/gaps))
	}
	a.Gates = append(a.Gates, gate{Edge: e, Price: a.squeezePrice(a.Mesh.width(e)), Posts: posts, First: a.Posts})
	a.Posts += 2 * int32(len(posts))
}

func (a *Atlas) crossing(d door) edge {
	e := a.Gates[d.gate()].Edge
	if d%2 == 1 {
		return a.Mesh.Twin[e]
	}
	return e
}

func (a *Atlas) triangleBehind(d door) int32 { return a.crossing(d.reverse()).Triangle() }

func (a *Atlas) roomBehind(d door) int32 { return a.Places[a.triangleBehind(d)].Room }

// postsOf picks one door's entries out of a table of all doors' posts.
func (a *Atlas) postsOf(table []float32, d door) []float32 {
	g := &a.Gates[d.gate()]
	return table[int(g.First)+int(d%2)*len(g.Posts):][:len(g.Posts)]
}

// linkDoors measures the ways across every room.
func (a *Atlas) linkDoors() {
	a.Spokes, a.Onward = make([]passage, 2*len(a.Gates)), make([][]link, 2*len(a.Gates))
	inParallel(len(a.Rooms), func(i int) {
		work := borrowWorkspace()
		defer work.release()
		exits := a.Rooms[i].Exits
		for k, out := range exits {
			a.walkToExit(work, a.Rooms[i].Junction, out)
			a.Spokes[out] = a.newPassage(work, work.channel[0].Left, work.channel[0].Right)
			for _, back := range exits[:k] {
				a.linkBothWays(work, back.reverse(), out)
			}
		}
	})
}

// walkToExit puts into the workspace every crossing and span from a triangle to an exit of its room.
func (a *Atlas) walkToExit(work *workspace, from int32, exit door) {
	work.way = a.wayWithin(work.way[:0], from, a.crossing(exit).Triangle())
	work.channel = a.Mesh.approach(a.Mesh.cross(work.channel[:0], work.way), a.crossing(exit))
}

func (a *Atlas) linkBothWays(work *workspace, in, out door) {
	work.way, work.channel = work.way[:0], work.channel[:0]
	a.followBack(work, a.Spokes[in.reverse()])
	work.follow(a.Spokes[out])
	starts, ends := a.Gates[in.gate()].Posts, a.Gates[out.gate()].Posts
	forward, backward := make([]float32, len(starts)*len(ends)), make([]float32, len(starts)*len(ends))
	for i, start := range starts {
		work.funnel.pull(start, work.channel)
		for j, end := range ends {
			length := float32(work.funnel.lengthTo(end))
			forward[i*len(ends)+j], backward[j*len(starts)+i] = length, length
		}
	}
	a.Onward[in] = append(a.Onward[in], link{out, forward})
	a.Onward[out.reverse()] = append(a.Onward[out.reverse()], link{in.reverse(), backward})
}

// relax lowers the costs at a link's far posts to those of coming from the near posts and paying a penalty.
// It returns the least cost that it lowered, or infinity.
func (l *link) relax(near []float32, penalty float32, far []float32) float32 {
	// No cost is negative, so their bits are in the same order, and integers give a minimum without a branch.
	// Four rows at a time spare most of the loads and stores; the last row fills up the last four.
	var lowest [maxPosts]uint32
	best, last := lowest[:len(far)], len(near)-1
	for j := range best {
		best[j] = math.Float32bits(far[j])
	}
	row := func(i int) (float32, []float32) {
		i = min(i, last)
		return near[i] + penalty, l.Lengths[i*len(best):][:len(best)]
	}
	for i := 0; i <= last; i += 4 {
		a, fromA := row(i)
		b, fromB := row(i + 1)
		c, fromC := row(i + 2)
		d, fromD := row(i + 3)
		for j := range best {
			best[j] = min(best[j], math.Float32bits(a+fromA[j]), math.Float32bits(b+fromB[j]),
				math.Float32bits(c+fromC[j]), math.Float32bits(d+fromD[j]))
		}
	}
	least := math.Float32bits(infinity)
	for j, bits := range best {
		if cost := math.Float32frombits(bits); cost < far[j] {
			far[j], least = cost, min(least, bits)
		}
	}
	return math.Float32frombits(least)
}
