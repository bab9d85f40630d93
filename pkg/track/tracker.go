package track

import (
	"math"
	"slices"
	"time"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

// Peer describes the robots of the fleet, of which a laser sees only the turret of their own laser.
type Peer struct {
	Radius       float64 // of the body, about the axle's centre
	TurretRadius float64
	TurretOffset float64 // how far the turret is ahead of the axle
	MaxSpeed     float64
}

// Scene is what a sweep shows and the map does not, in the sweep's frame. Every return that the map does not explain is
// within the laser's noise of an agent's disc, or among the obstacles.
type Scene struct {
	Agents    []Agent
	Obstacles []geom.Vec // returns from things that are too long to be a body, about 5 cm apart

	Aligned bool      // there was a map
	InMap   geom.Pose // the pose of the sweep's frame that lays the sweep on the map's walls
}

// Tracker follows the bodies around one robot. Once its buffers have grown it allocates nothing.
type Tracker struct {
	peer Peer

	stamp time.Time // of the last sweep
	now   float64   // the same, in seconds since the first
	laser geom.Pose // at the last sweep
	blur  float64   // rad by which its bearings may be off, as a real scan is never timed exactly
	past  [2]Sweep  // from a moment ago, the older first

	alignment alignment
	hits      []hit
	segmenter
	claims []claim
	near   []*blob

	tracks, spare []*track
	lastID        uint32

	agents     []Agent
	obstacles  []geom.Vec
	structural int // how many of those, from the first, are not just sticking out of an agent
}

// NewTracker returns a tracker that knows of nothing yet.
func NewTracker(peer Peer) *Tracker { return &Tracker{peer: peer} }

// Update takes in a sweep. The slices of the scene are valid until the next call.
//
// Walls may be nil. Otherwise inMap is the pose of the sweep's frame in that map, which may be off by some centimetres.
func (t *Tracker) Update(sweep *Sweep, walls *gridmap.Map, inMap geom.Pose) Scene {
	t.advance(sweep)
	if walls != nil {
		inMap = t.alignment.update(sweep, walls, inMap)
	}
	t.hits = t.cut(sweep, unexplained(t.hits[:0], sweep, walls, inMap))
	t.associate()
	for _, tr := range t.tracks {
		if tr.parts[0] != nil {
			t.follow(tr, sweep, walls != nil)
		}
	}
	t.merge()
	t.adopt(walls != nil)
	for _, tr := range t.tracks {
		if tr.parts[0] == nil {
			t.miss(tr, sweep)
		}
	}
	t.forget(func(tr *track) bool { return tr.expired(t.now) })
	t.remember(sweep)
	t.report()
	return Scene{t.agents, t.obstacles, walls != nil, inMap}
}

// advance moves the tracks on to the time of a sweep. After a jump of the clock or of odometry they mean nothing.
func (t *Tracker) advance(sweep *Sweep) {
	const (
		longestPause  = 3.0   // s
		longestJitter = 0.2   // s backwards
		turnError     = 0.075 // of the angle turned since the last sweep
		longestHop    = 0.5   // m, beyond what the robot can drive
	)
	seconds := sweep.Stamp.Sub(t.stamp).Seconds()
	if seconds > longestPause || seconds < -longestJitter || sweep.Origin.Dist(t.laser.Vec) > longestHop+2*t.peer.MaxSpeed*max(seconds, 0) {
		t.forget(func(*track) bool { return true })
		t.past[0].Ranges, t.past[1].Ranges, t.obstacles = t.past[0].Ranges[:0], t.past[1].Ranges[:0], t.obstacles[:0]
		t.alignment, t.structural, seconds = alignment{}, 0, 0
	}
	seconds = max(seconds, 0)
	t.stamp, t.now = sweep.Stamp, t.now+seconds
	t.blur = turnError * math.Abs(geom.Wrap(sweep.Bearing-t.laser.Yaw))
	t.laser = geom.Pose{Vec: sweep.Origin, Yaw: sweep.Bearing}
	for _, tr := range t.tracks {
		if tr.parts[0] == nil && tr.resting() {
			tr.position, tr.velocity = tr.anchor.place, geom.Vec{}
			tr.positionVariance, tr.covariance = min(tr.positionVariance, square(gateSlack)), 0
			tr.velocityVariance = min(tr.velocityVariance, square(tr.agility()))
		}
		tr.predict(seconds, tr.agility())
	}
}

func (t *Tracker) forget(gone func(*track) bool) {
	t.tracks = slices.DeleteFunc(t.tracks, func(tr *track) bool {
		if !gone(tr) {
			return false
		}
		t.spare = append(t.spare, tr)
		return true
	})
}

// remember keeps a sweep from time to time, to tell later which places were empty.
func (t *Tracker) remember(sweep *Sweep) {
	const interval = 350 * time.Millisecond
	if len(t.past[1].Ranges) == 0 || sweep.Stamp.Sub(t.past[1].Stamp).Abs() >= interval {
		t.past[0], t.past[1] = t.past[1], t.past[0]
		t.past[1].copyRanges(sweep)
	}
}

// report lists the agents, and as obstacles all returns that none of them covers.
func (t *Tracker) report() {
	t.agents, t.obstacles = t.agents[:0], t.obstacles[:0]
	for _, tr := range t.tracks {
		if !tr.scenery && tr.doubt < 1 {
			tr.shown = tr.agent(&t.peer, t.now)
			t.agents = append(t.agents, tr.shown)
		}
	}
	for i := range t.blobs {
		if b := &t.blobs[i]; b.owner == nil || b.owner.scenery {
			t.addObstacles(b.hits, geom.Vec{}, -1)
		}
	}
	t.structural = len(t.obstacles)
	for i := range t.blobs {
		if b := &t.blobs[i]; b.owner != nil && !b.owner.scenery {
			t.addObstacles(b.hits, b.owner.shown.Position, b.owner.shown.Radius+surfaceNoise)
		}
	}
}

// addObstacles thins the hits that lie outside a disc.
func (t *Tracker) addObstacles(hits []hit, centre geom.Vec, radius float64) {
	const spacing = 0.05 // m
	first := len(t.obstacles)
	for i, h := range hits {
		if h.Dist(centre) > radius && (len(t.obstacles) == first || i == len(hits)-1 || h.Dist(t.obstacles[len(t.obstacles)-1]) >= spacing) {
			t.obstacles = append(t.obstacles, h.Vec)
		}
	}
}
