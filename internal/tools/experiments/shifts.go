package main

import (
	"fmt"
	"slices"

	"manyways/internal/sim/result"
	"manyways/internal/study/compare"
)

const (
	shiftSeeds = 10
	fewShifts  = 3 // seeds of the rows beside the main ones
)

// shiftHeader starts a table for shiftRow.
func (d *draft) shiftHeader(first string, more ...any) {
	d.header(append([]any{first, "Runs", "Trips an hour", "Given up", "Longest, s", "At fault"}, more...)...)
}

func (d *draft) shiftRow(name string, runs []result.Summary, more ...any) {
	f := compare.Sum(runs)
	cells := []any{name, 0, notRun, "", "", ""}
	if f.ShiftFigures != nil {
		cells = []any{name, f.Runs, tripsPerHour(runs), f.TripsGivenUp, fmt.Sprintf("%.0f", f.LongestTripS), f.ContactsAtFault}
	}
	d.row(append(cells, more...)...)
}

func tripsPerHour(runs []result.Summary) string { return average("%.0f", compare.TripsPerHour, runs) }

func shifts(d *draft) {
	d.shiftHeader("Floor", "Central planner", "÷ central", "`shortest` (runs)", "÷ `shortest`")
	for _, row := range []struct {
		setting
		seeds   int
		central float64 // trips an hour, if it has been run there
	}{
		{aisles, shiftSeeds, 1264},
		{doors, shiftSeeds, 1564},
		{offices, shiftSeeds, 817},
		{setting{scenario: "bookstore_shift"}.ideal(), 2, 0},
		{setting{scenario: "hospital_shift"}.ideal(), 2, 0},
	} {
		spread, shortest := d.runs(row.setting, row.seeds), d.runs(row.under("shortest"), min(row.seeds, fewShifts))
		central, share := "", ""
		if row.central > 0 {
			central = fmt.Sprint(row.central)
			share = average("%.0f %%", func(run result.Summary) float64 { return 100 * run.TripsPerHour / row.central }, spread)
		}
		d.shiftRow(row.scenario, spread, central, share,
			fmt.Sprintf("%s (%d)", tripsPerHour(shortest), len(shortest)), ratio(compare.TripsPerHour, spread, shortest))
	}
}

func fleetSizes(d *draft) {
	d.header("Trips an hour", "1 robot", "÷ `shortest`", "8 robots", "24 robots", "24 ÷ 16 robots", "Given up with 8, 24", "At fault")
	for _, floor := range floors {
		with := func(robots int, s setting) []result.Summary {
			s.robots = robots
			return d.runs(s, shiftSeeds)
		}
		alone, small, large := with(1, floor), with(8, floor), with(24, floor)
		counted := func(runs []result.Summary) string { return fmt.Sprintf("%s (%d)", tripsPerHour(runs), len(runs)) }
		d.row(floor.scenario, counted(alone), ratio(compare.TripsPerHour, alone, with(1, floor.under("shortest"))),
			counted(small), counted(large), ratio(compare.TripsPerHour, large, d.runs(floor, shiftSeeds)),
			fmt.Sprint(givenUp(small), ", ", givenUp(large)), compare.Sum(slices.Concat(alone, small, large)).ContactsAtFault)
	}
}

func givenUp(shifts []result.Summary) (trips int) {
	for _, run := range shifts {
		trips += run.TripsGivenUp
	}
	return trips
}

func realShifts(d *draft) {
	d.shiftHeader("`real`, four people", "÷ `ideal`, nobody")
	for _, floor := range floors {
		runs := d.runs(setting{scenario: floor.scenario, people: 4}, shiftSeeds)
		d.shiftRow(floor.scenario, runs, ratio(compare.TripsPerHour, runs, d.runs(floor, shiftSeeds)))
	}
}

func endurance(d *draft) {
	day := offices
	day.hours = 8
	d.longShift(day)
}

func (d *draft) longShift(s setting) {
	made := d.ask(s, 1)
	if len(made) == 0 {
		d.printf("The long shift has not been run.\n")
		return
	}
	run := made[0].Summary
	hours, trips, heap := []any{"Hour on " + s.scenario}, []any{"Trips"}, []any{"Heap of all robots and the simulator, MB"}
	for i, count := range run.TripsByHour {
		hours, trips, heap = append(hours, i+1), append(trips, count), append(heap, fmt.Sprintf("%.1f", made[0].HeapMB[i]))
	}
	d.header(append(hours, "Given up", "Longest, s", "At fault")...)
	d.row(append(trips, run.TripsGivenUp, fmt.Sprintf("%.0f", run.LongestTripS), run.ContactsAtFault)...)
	d.row(append(heap, "", "", "")...)
}
