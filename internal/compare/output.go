package compare

import (
	"encoding/json"
	"fmt"
	"io"

	"manyways/internal/report"
)

// Table has a row for each cell.
func (c *Comparison) Table() report.Table {
	table := report.Table{
		Title: fmt.Sprintf("%s, seeds %d to %d", c.Scenario, c.plan.FirstSeed, c.plan.FirstSeed+uint64(c.plan.Runs)-1),
		Header: []string{
			"Policy", "Robots", "People", "Arrived", "Mean, s", "Last, s", "Avoiding, s", "Contacts", "At fault", "Mean ÷ " + Baseline,
		},
		Note: "In brackets, the 95 % confidence interval. A robot that never arrives counts at the timeout.",
	}
	for _, cell := range c.Cells {
		f, ratio := cell.Figures, "-"
		if cell.MeanRatio != nil {
			ratio = cell.MeanRatio.String()
		}
		robots, people := fmt.Sprint(cell.Robots), fmt.Sprint(cell.Pedestrians)
		if c.plan.Random {
			robots, people = "any", "any"
		}
		table.Rows = append(table.Rows, []string{
			cell.Policy, robots, people, fmt.Sprintf("%d/%d", f.Arrived, f.Robots),
			Seconds(f.MeanS), Seconds(f.LastS), Seconds(f.AvoidingS), fmt.Sprint(f.Contacts), fmt.Sprint(f.ContactsAtFault), ratio,
		})
	}
	return table
}

// Seconds formats a time for a table.
func Seconds(seconds float64) string { return fmt.Sprintf("%.1f", seconds) }

// Failures describes each robot that did not arrive and each contact that is a robot's fault, with its run.
func (c *Comparison) Failures() []string {
	var failures []string
	for _, cell := range c.Cells {
		for _, run := range cell.Runs {
			for _, failure := range run.Failures() {
				failures = append(failures, run.Title()+": "+failure)
			}
		}
	}
	return failures
}

// WriteJSON writes summary.json.
func (c *Comparison) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(c)
}

// WriteHTML writes report.html.
func (c *Comparison) WriteHTML(w io.Writer) error {
	shown := c.Cells[len(c.Cells)-len(c.replays):]
	first := shown[0].Runs[0]
	page := report.Fleet{
		Title:    c.Scenario,
		Subtitle: fmt.Sprintf("Replays are of seed %d, with %d robots and %d pedestrians.", first.Seed, len(first.Robots), first.Pedestrians),
		Tables:   []report.Table{c.Table()},
		Runs:     c.replays,
	}
	for _, cell := range shown {
		page.All = append(page.All, cell.Runs...)
	}
	return page.WriteHTML(w)
}
