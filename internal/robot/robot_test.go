package robot

import "testing"

func TestBuiltInRobots(t *testing.T) {
	for name, radius := range map[string]float64{"": 0.124, "Waffle": 0.238, "turtlebot4": 0.171} {
		if model, err := Load(name); err != nil || model.Body.Radius != radius || model.BaseFrame == "" {
			t.Errorf("Load(%q) = %+v, %v", name, model, err)
		}
	}
}
