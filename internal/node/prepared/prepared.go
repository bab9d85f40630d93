// Package prepared does the work that depends only on a map and a robot's radius once: per process, by sharing the
// result among robots, and per machine, by a cache on disk.
package prepared

import (
	"runtime"
	"slices"
	"sync"
	"weak"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
	"manyways/pkg/route"
	"manyways/pkg/traffic"
)

// Map is a prepared map. It never changes, so goroutines may share it.
type Map struct {
	Atlas   *route.Atlas
	Traffic *traffic.Density // of one agent

	once sync.Once
}

// Directions returns arrows that show the lanes' preferred directions, for drawing: poses some 0.7 m apart or more.
func (m *Map) Directions() []geom.Pose {
	const spacing = 0.7
	var arrows []geom.Pose
	for _, pose := range m.Atlas.Directions() {
		if !slices.ContainsFunc(arrows, func(arrow geom.Pose) bool { return arrow.Dist(pose.Vec) < spacing }) {
			arrows = append(arrows, pose)
		}
	}
	return arrows
}

type key struct {
	walls          weak.Pointer[gridmap.Map]
	radius, margin float64
}

// inUse holds nothing alive: an entry goes when the last robot has let go of its Map.
var inUse = struct {
	sync.Mutex
	maps map[key]weak.Pointer[Map]
}{maps: map[key]weak.Pointer[Map]{}}

// For returns a map prepared for a radius and the default margin. Callers that ask for the same one get the same, for as
// long as any keeps it.
func For(walls *gridmap.Map, radius float64) *Map {
	params := DefaultParameters()
	return prepare(walls, radius, params.GapMargin(), true)
}

func prepare(walls *gridmap.Map, radius, margin float64, onDisk bool) *Map {
	m := shared(key{weak.Make(walls), radius, margin})
	m.once.Do(func() {
		var file string
		if onDisk {
			file = cacheFile(walls, radius, margin)
		}
		if m.load(file, walls, radius) != nil {
			m.Atlas = route.PrepareWithMargin(walls, radius, margin)
			m.Traffic = traffic.Estimate(m.Atlas)
			_ = m.store(file) // a full or read-only disk only costs the next start some time
		}
	})
	return m
}

func shared(k key) *Map {
	inUse.Lock()
	defer inUse.Unlock()
	m := inUse.maps[k].Value()
	if m == nil {
		m = new(Map)
		inUse.maps[k] = weak.Make(m)
		runtime.AddCleanup(m, forget, k)
	}
	return m
}

func forget(k key) {
	inUse.Lock()
	defer inUse.Unlock()
	if inUse.maps[k].Value() == nil {
		delete(inUse.maps, k)
	}
}
