package prepared

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"
	"weak"

	"manyways/internal/test/testkit"
	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

const burger = 0.124

func must(t testing.TB, err error) {
	if err != nil {
		t.Helper()
		t.Fatal(err)
	}
}

func pillar(t *testing.T) *gridmap.Map { return testkit.Map(t, 1, "     ", "  #  ", "     ") }

// outcome is all that a robot gets from a prepared map.
func outcome(t *testing.T, m *Map) []any {
	trip, err := m.Atlas.Trip(geom.Vec{X: 0.5, Y: 1.4}, geom.Vec{X: 4.5, Y: 1.4})
	must(t, err)
	routes := trip.Cheapest(2, nil)
	return []any{routes, m.Traffic.Along(routes[0].Points)}
}

func TestRobotsShareAMapUntilTheLastLetsGo(t *testing.T) {
	t.Setenv("MANYWAYS_CACHE", "off")
	walls := pillar(t)
	first := For(walls, burger)
	if For(walls, burger) != first || For(walls, 0.2) == first {
		t.Error("maps are not shared by radius")
	}
	old := weak.Make(walls)
	entries := func() int { inUse.Lock(); defer inUse.Unlock(); return len(inUse.maps) }
	for deadline := time.Now().Add(time.Minute); old.Value() != nil || entries() > 0; runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatal("a map that no robot uses is kept")
		}
	}
}

func TestTheCacheIsUsedAndRebuiltWhenDamaged(t *testing.T) {
	t.Setenv("MANYWAYS_CACHE", filepath.Join(t.TempDir(), "new folder"))
	defaults := DefaultParameters()
	want := outcome(t, For(pillar(t), burger))
	file := cacheFile(pillar(t), burger, defaults.GapMargin())
	intact, err := os.ReadFile(file)
	must(t, err)
	For(pillar(t), 0.2)
	ofAnotherRobot, err := os.ReadFile(cacheFile(pillar(t), 0.2, defaults.GapMargin()))
	must(t, err)
	flipped := bytes.Clone(intact)
	flipped[len(flipped)/2] ^= 4

	long := time.Now().Add(-time.Hour)
	for name, content := range map[string][]byte{
		"intact": intact, "empty": nil, "cut": intact[:len(intact)/2], "flipped": flipped, "misplaced": ofAnotherRobot,
	} {
		must(t, os.WriteFile(file, content, 0o600))
		must(t, os.Chtimes(file, long, long))
		if got := outcome(t, For(pillar(t), burger)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the routes or the density differ", name)
		}
		info, err := os.Stat(file)
		must(t, err)
		if rebuilt := info.ModTime().After(long.Add(time.Minute)); rebuilt == (name == "intact") {
			t.Errorf("%s: rebuilt is %v", name, rebuilt)
		}
		must(t, new(Map).load(file, pillar(t), burger))
	}
}

func TestAnUnusableCacheFolderIsNoError(t *testing.T) {
	t.Setenv("MANYWAYS_CACHE", testkit.File(t, "a file", ""))
	if total := For(pillar(t), burger).Traffic.Total(); total < 0.99 {
		t.Errorf("the density adds up to %v", total)
	}
}

func TestEvictionRemovesOnlyTheOldestCacheFiles(t *testing.T) {
	folder := t.TempDir()
	for age, name := range []string{"new.prepared", "old.prepared", "someone's.txt"} {
		then := time.Now().Add(-time.Duration(age) * time.Hour)
		must(t, os.WriteFile(filepath.Join(folder, name), make([]byte, 100), 0o600))
		must(t, os.Chtimes(filepath.Join(folder, name), then, then))
	}
	evict(folder, 150)
	left, _ := filepath.Glob(filepath.Join(folder, "*"))
	if !slices.Equal(left, []string{filepath.Join(folder, "new.prepared"), filepath.Join(folder, "someone's.txt")}) {
		t.Errorf("left: %v", left)
	}
}
