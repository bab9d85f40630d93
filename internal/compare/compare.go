// Package compare runs several policies on the same seeds, and says how they differ.
package compare

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"manyways/internal/param"
	"manyways/internal/report"
	"manyways/internal/result"
	"manyways/internal/scenario"
	"manyways/internal/sim"
)

// Baseline is the policy that ratios are taken to.
const Baseline = "shortest"

// Plan says what to compare. An empty list of counts means the scenario's own.
type Plan struct {
	Scenario            scenario.Scenario
	Overrides           param.Values
	Policies            []string
	Robots, Pedestrians []int
	FirstSeed           uint64
	Runs                int
}

// Comparison is a plan's cells, and its summary.json.
type Comparison struct {
	Format   int     `json:"format"`
	Scenario string  `json:"scenario"`
	Cells    []*Cell `json:"cells"`
	plan     Plan
	replays  []*result.Run // the first seed of each policy, with the last counts
}

// Cell is the runs of one policy with one number of robots and of pedestrians.
type Cell struct {
	Policy      string           `json:"policy"`
	Robots      int              `json:"robots"` // in all groups
	Pedestrians int              `json:"pedestrians"`
	Figures     Figures          `json:"figures"`
	MeanRatio   *Ratio           `json:"mean_ratio,omitempty"`
	LastRatio   *Ratio           `json:"last_ratio,omitempty"`
	Runs        []result.Summary `json:"runs"`
	stage       *sim.Stage
}

// New sets every stage of a plan, so that a mistake in it shows before anything runs.
func New(plan Plan) (*Comparison, error) {
	c := &Comparison{Format: result.Format, Scenario: plan.Scenario.Name, plan: plan}
	setStage := sim.NewStage
	for _, variant := range plan.variants() {
		for _, policy := range plan.Policies {
			overrides := param.Values{}
			maps.Copy(overrides, plan.Overrides)
			overrides["policy"] = policy
			stage, err := setStage(variant, overrides)
			if err != nil {
				return nil, err
			}
			setStage = stage.Vary
			c.Cells = append(c.Cells, &Cell{
				Policy: stage.Policy(), Robots: variant.Robots(), Pedestrians: variant.Pedestrians.Count,
				Runs: make([]result.Summary, plan.Runs), stage: stage,
			})
		}
	}
	return c, nil
}

func (p Plan) variants() []scenario.Scenario {
	expand := func(from []scenario.Scenario, counts []int, with func(scenario.Scenario, int) scenario.Scenario) []scenario.Scenario {
		if len(counts) == 0 {
			return from
		}
		var variants []scenario.Scenario
		for _, s := range from {
			for _, count := range counts {
				variants = append(variants, with(s, count))
			}
		}
		return variants
	}
	return expand(expand([]scenario.Scenario{p.Scenario}, p.Robots, scenario.Scenario.WithRobots), p.Pedestrians, scenario.Scenario.WithPedestrians)
}

// Size returns the number of runs.
func (c *Comparison) Size() int { return len(c.Cells) * c.plan.Runs }

// Run simulates everything on all cores. It calls done after each run, from any goroutine.
func (c *Comparison) Run(ctx context.Context, done func()) error {
	c.replays = make([]*result.Run, len(c.plan.Policies))
	err := OnAllCores(ctx, c.Size(), func(ctx context.Context, job int) error {
		index, repeat := job/c.plan.Runs, job%c.plan.Runs
		replay := index - (len(c.Cells) - len(c.replays))
		options := sim.WorldOptions{Seed: c.plan.FirstSeed + uint64(repeat), SkipTrace: repeat > 0 || replay < 0}
		run, err := c.Cells[index].stage.Run(ctx, sim.Options{WorldOptions: options})
		if err != nil {
			return err
		}
		if c.Cells[index].Runs[repeat] = run.Summary; !options.SkipTrace {
			c.replays[replay] = run
		}
		done()
		return nil
	})
	if err == nil {
		c.total()
	}
	return err
}

// OnAllCores does some jobs, starting them in order, and stops at the first error.
func OnAllCores(ctx context.Context, jobs int, do func(ctx context.Context, job int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for job := 0; job < jobs && running.Err() == nil; job++ {
		group.Go(func() error { return do(running, job) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func (c *Comparison) total() {
	for rivals := range slices.Chunk(c.Cells, len(c.plan.Policies)) {
		baseline := slices.IndexFunc(rivals, func(cell *Cell) bool { return cell.Policy == Baseline })
		for i, cell := range rivals {
			cell.Figures = Sum(cell.Runs)
			if baseline >= 0 && i != baseline {
				cell.MeanRatio = new(RatioOf(Mean, cell.Runs, rivals[baseline].Runs))
				cell.LastRatio = new(RatioOf(Last, cell.Runs, rivals[baseline].Runs))
			}
		}
	}
}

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
		table.Rows = append(table.Rows, []string{
			cell.Policy, fmt.Sprint(cell.Robots), fmt.Sprint(cell.Pedestrians), fmt.Sprintf("%d/%d", f.Arrived, f.Robots),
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
				failures = append(failures, fmt.Sprintf("%s, %d robots, %d people, seed %d: %s", cell.Policy, cell.Robots, cell.Pedestrians, run.Seed, failure))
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
	page := report.Fleet{
		Title:    c.Scenario,
		Subtitle: fmt.Sprintf("Replays are of seed %d, with %d robots and %d pedestrians.", c.plan.FirstSeed, shown[0].Robots, shown[0].Pedestrians),
		Tables:   []report.Table{c.Table()},
		Runs:     c.replays,
	}
	for _, cell := range shown {
		page.All = append(page.All, cell.Runs...)
	}
	return page.WriteHTML(w)
}
