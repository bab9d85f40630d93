package track

const maxTracks = 256 // the returns of any more things are obstacles

// adopt starts tracks for the blobs that none has claimed, the discs first.
func (t *Tracker) adopt() {
	for _, round := range [...]bool{true, false} {
		for i := range t.blobs {
			b := &t.blobs[i]
			if b.owner != nil || b.turret != nil || round && (!b.round || b.width <= widestLeg) {
				continue
			}
			if b.owner = t.bodyUnder(b); b.owner != nil {
				continue
			}
			if _, _, body := t.peer.classify(b, false); body && len(t.tracks) < maxTracks {
				t.begin([2]*blob{b, t.otherLeg(i)})
			}
		}
	}
}

// bodyUnder finds the track that a stray blob is part of: a beam that grazed a disc, a piece beyond a shadow, a foot,
// the post of a tower whose turret is hidden.
func (t *Tracker) bodyUnder(b *blob) *track {
	onRim := 3.5 * b.deviation
	for _, tr := range t.tracks {
		if tr.towered && tr.doubt < 1 && b.width < thickestPost && b.middle.Dist(tr.position) < t.towerReach() {
			return tr
		}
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
		if other.owner == nil && other.turret == nil && other.legSized() && one.middle.Dist(other.middle.Vec) < usualStride && t.peer.twoLegs(one, other) {
			return other
		}
	}
	return nil
}

func (t *Tracker) begin(parts [2]*blob) {
	var tr *track
	if last := len(t.spare) - 1; last >= 0 {
		tr, t.spare = t.spare[last], t.spare[:last]
	} else {
		tr = new(track)
	}
	t.lastID++
	*tr = track{id: t.lastID, parts: parts, scenery: !t.standsAlone(parts) && !t.emerges(parts[0]), origin: parts[0].middle.Vec}
	tr.position = tr.origin
	tr.alone.add(boolToFloat(!tr.scenery), 1)
	tr.weigh(&t.peer)
	position, noise := tr.locate(parts, &t.peer)
	tr.start(position, noise, t.now)
	tr.birthplace, tr.home, tr.firstView = position, position, position.Sub(parts[0].laser).Unit()
	tr.placeAxle()
	for _, part := range parts {
		if part != nil {
			part.owner = tr
		}
	}
	t.tracks = append(t.tracks, tr)
}
