package compare

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"manyways/internal/result"
)

// Figures sum up some runs. Times are means over the runs, and counts are totals.
type Figures struct {
	Runs            int     `json:"runs"`
	Robots          int     `json:"robots"`
	Arrived         int     `json:"arrived"`
	MeanS           float64 `json:"mean_s"`
	LastS           float64 `json:"last_s"`
	AvoidingS       float64 `json:"avoiding_s"`
	Contacts        int     `json:"contacts"`
	ContactsAtFault int     `json:"contacts_at_fault"`
}

// Sum returns the figures of some runs.
func Sum(runs []result.Summary) Figures {
	f := Figures{Runs: len(runs)}
	for _, run := range runs {
		f.Robots += len(run.Robots)
		f.Arrived += run.Arrived
		f.Contacts += run.Contacts
		f.ContactsAtFault += run.ContactsAtFault
		f.MeanS += run.MeanS / float64(len(runs))
		f.LastS += run.LastS / float64(len(runs))
		f.AvoidingS += run.AvoidingS / float64(len(runs))
	}
	return f
}

// Ratio is one mean over another, with its 95 % confidence interval. A single pair of runs gives no interval.
type Ratio struct {
	Value    float64     `json:"value"`
	Interval *[2]float64 `json:"interval,omitempty"`
}

// Measure picks a time from a run.
type Measure func(result.Summary) float64

// Mean is a run's mean travel time.
func Mean(run result.Summary) float64 { return run.MeanS }

// Last is a run's longest travel time.
func Last(run result.Summary) float64 { return run.LastS }

// RatioOf compares runs with those of a baseline on the same seeds, in the same order. The interval is Student's, on
// the residuals of the pairs from the ratio, so what a seed does to both sides does not widen it.
func RatioOf(measure Measure, runs, baseline []result.Summary) Ratio {
	var above, below float64
	for i := range runs {
		above, below = above+measure(runs[i]), below+measure(baseline[i])
	}
	if below == 0 { // every robot started on its goal
		return Ratio{Value: 1}
	}
	ratio, pairs := Ratio{Value: above / below}, float64(len(runs))
	if len(runs) > 1 {
		residuals := make([]float64, len(runs))
		for i := range runs {
			residuals[i] = measure(runs[i]) - ratio.Value*measure(baseline[i])
		}
		const upperTail = 0.975
		half := distuv.StudentsT{Sigma: 1, Nu: pairs - 1}.Quantile(upperTail) * stat.StdDev(residuals, nil) * math.Sqrt(pairs) / below
		ratio.Interval = &[2]float64{max(ratio.Value-half, 0), ratio.Value + half}
	}
	return ratio
}

// SurelyAbove reports whether the whole interval lies above a limit.
func (r Ratio) SurelyAbove(limit float64) bool { return r.Interval != nil && r.Interval[0] > limit }

func (r Ratio) String() string {
	if r.Interval == nil {
		return fmt.Sprintf("%.1f %%", 100*r.Value)
	}
	return fmt.Sprintf("%.1f %% (%.1f to %.1f)", 100*r.Value, 100*r.Interval[0], 100*r.Interval[1])
}
