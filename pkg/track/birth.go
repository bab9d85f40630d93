package track

import (
	"slices"

	"manyways/pkg/geom"
)

const maxTracks = 256 // the returns of any more things are obstacles

// adopt starts tracks for the blobs that none has claimed, the discs first.
func (t *Tracker) adopt() {
	for _, round := range [...]bool{true, false} {
		for i := range t.blobs {
			b := &t.blobs[i]
			if b.owner != nil || round && (!b.round || b.width <= widestLeg) {
				continue
			}
			if b.owner = t.bodyUnder(b); b.owner != nil {
				continue
			}
			if _, _, body := t.peer.classify(b); body && len(t.tracks) < maxTracks {
				t.begin([2]*blob{b, t.otherLeg(i)}, t.isScenery(b))
			}
		}
	}
}

// bodyUnder finds the track that a stray blob is part of: a beam that grazed a disc, a piece beyond a shadow, a foot.
func (t *Tracker) bodyUnder(b *blob) *track {
	const onRim = 0.035 // m
	for _, tr := range t.tracks {
		if tr.parts[0] == nil || tr.scenery || b.middle.Dist(tr.position) > tr.core(&t.peer)+onRim {
			continue
		}
		if tr.kind == disc && b.misfit(tr.position, tr.girth.value) < onRim || tr.isPerson(&t.peer) && b.legSized() {
			return tr
		}
	}
	return nil
}

// otherLeg finds a partner for a new blob among the next two, as a turret may stand between a person's legs.
func (t *Tracker) otherLeg(index int) *blob {
	const usualStride = 0.5 // m
	one := &t.blobs[index]
	for i := index + 1; i < min(index+3, len(t.blobs)) && one.legSized(); i++ {
		other := &t.blobs[i]
		if other.owner == nil && other.legSized() && one.middle.Dist(other.middle.Vec) < usualStride && t.peer.twoLegs(one, other) {
			return other
		}
	}
	return nil
}

// isScenery reports whether a new blob is likelier a piece of something large than a body. With a map, whatever is
// clear of the walls is a body, unless it lies where something long was just now.
func (t *Tracker) isScenery(b *blob) bool {
	const beside = 0.12 // m
	switch {
	case b.round || b.free():
		return false
	case !t.mapped || nearWall(b) && b.sides[0] != open && b.sides[1] != open:
		return true
	}
	return slices.ContainsFunc(t.obstacles[:t.structural], func(o geom.Vec) bool { return o.Dist(b.middle.Vec) < beside })
}

// nearWall reports whether a blob may be a wall that the map has slightly wrong.
func nearWall(b *blob) bool {
	const mapError = 0.15 // m
	return !slices.ContainsFunc(b.hits, func(h hit) bool { return h.clearance > mapError })
}

func (t *Tracker) begin(parts [2]*blob, scenery bool) {
	var tr *track
	if last := len(t.spare) - 1; last >= 0 {
		tr, t.spare = t.spare[last], t.spare[:last]
	} else {
		tr = new(track)
	}
	t.lastID++
	*tr = track{id: t.lastID, parts: parts, scenery: scenery && parts[1] == nil, origin: parts[0].middle.Vec}
	tr.position = tr.origin
	tr.alone.add(boolToFloat(!tr.scenery), 1)
	tr.weigh(&t.peer)
	position, noise := tr.locate(parts, &t.peer)
	tr.start(position, noise, t.now)
	for _, part := range parts {
		if part != nil {
			part.owner = tr
		}
	}
	t.tracks = append(t.tracks, tr)
}
