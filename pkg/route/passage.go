package route

import (
	"slices"

	"manyways/pkg/geom"
)

// A passage is a way through one room, cut down to what a route needs: the spans that a taut path can touch, and the
// portals. A corridor of a thousand triangles leaves a few dozen of each.
type passage struct {
	Spans channel
	Necks []edge
}

// newPassage keeps of the workspace's way and channel what matters to the paths that begin between some points.
func (a *Atlas) newPassage(work *workspace, starts ...geom.Vec) passage {
	work.touched = append(work.touched[:0], make([]bool, len(work.channel))...)
	for _, start := range starts {
		work.funnel.pull(start, work.channel)
		work.funnel.markCorners(work.channel, work.touched)
	}
	kept := work.channel[:0]
	for i, touched := range work.touched {
		if touched {
			kept = append(kept, work.channel[i])
		}
	}
	return passage{slices.Clone(kept), slices.Clone(a.onlyPortals(work.way))}
}

func (a *Atlas) onlyPortals(way []edge) []edge {
	return slices.DeleteFunc(way, func(e edge) bool { return a.NeckAt[e] == noPortal })
}

// markCorners marks the spans on whose ends the string or a chain rests.
func (f *funnel) markCorners(through channel, touched []bool) {
	for _, corners := range [...]geom.Path{f.settled[1:], f.left.points[f.left.apex+1:], f.right.points[f.right.apex+1:]} {
		for i := 0; len(corners) > 0 && i < len(through); {
			if through[i].Left == corners[0] || through[i].Right == corners[0] {
				touched[i], corners = true, corners[1:]
			} else {
				i++
			}
		}
	}
}

// follow extends the channel and the way along a passage.
func (w *workspace) follow(p passage) {
	w.channel, w.way = append(w.channel, p.Spans...), append(w.way, p.Necks...)
}

// followBack does the same against the passage's direction.
func (a *Atlas) followBack(work *workspace, p passage) {
	first := len(work.channel)
	work.channel = slices.Grow(work.channel, len(p.Spans))[:first+len(p.Spans)]
	for i := range p.Spans {
		s, back := &p.Spans[i], &work.channel[len(work.channel)-1-i]
		back.Left, back.Right, back.Ahead = s.Right, s.Left, s.Ahead.Scale(-1)
	}
	for _, e := range slices.Backward(p.Necks) {
		work.way = append(work.way, a.Mesh.Twin[e])
	}
}
