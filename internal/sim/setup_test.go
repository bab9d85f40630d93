package sim

import (
	"math"
	"os"
	"testing"

	"manyways/internal/result"
	"manyways/internal/scenario"
)

func TestMain(m *testing.M) {
	if err := os.Setenv("MANYWAYS_CACHE", "off"); err != nil {
		panic(err)
	}
	m.Run()
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func builtIn(t testing.TB, name string) *Stage {
	t.Helper()
	return must(NewStage(must(scenario.Load(name))(t), nil))(t)
}

func run(t testing.TB, stage *Stage, options Options) *result.Run {
	t.Helper()
	return must(stage.Run(t.Context(), options))(t)
}

func newFleet(t testing.TB, stage *Stage, options Options) *Fleet {
	t.Helper()
	return must(stage.NewFleet(options))(t)
}

func advance(t testing.TB, fleet *Fleet, seconds float64) {
	t.Helper()
	for range int(math.Round(seconds / stepSeconds)) {
		if err := fleet.Step(); err != nil {
			t.Fatal(err)
		}
	}
}
