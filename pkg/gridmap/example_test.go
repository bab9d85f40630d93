package gridmap_test

import (
	"fmt"
	"log"
	"testing/fstest"

	"manyways/pkg/geom"
	"manyways/pkg/gridmap"
)

// A wall with a door of 0.5 m lets a TurtleBot 4 through, but nothing much wider.
func Example() {
	files := fstest.MapFS{
		"door.yaml": {Data: []byte(`{image: door.pgm, resolution: 0.5, origin: [0, 0, 0], negate: 0, occupied_thresh: 0.65, free_thresh: 0.196}`)},
		"door.pgm": {Data: []byte(`P2 5 3 1
			1 1 0 1 1
			1 1 1 1 1
			1 1 0 1 1`)},
	}
	m, err := gridmap.LoadFS(files, "door.yaml")
	if err != nil {
		log.Fatal(err)
	}
	west, door, east := geom.Vec{X: 0.5, Y: 0.75}, geom.Vec{X: 1.25, Y: 0.75}, geom.Vec{X: 2, Y: 0.75}
	fmt.Println(m.Clearance(door), m.Clear(west, east, 0.171), m.Clear(west, east, 0.3))
	// Output: 0.25 true false
}
