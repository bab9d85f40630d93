package track_test

import "testing"

func TestFarFurnitureThatSeemedToShiftIsFurnitureAgain(t *testing.T) {
	kindAfterAShift := func(distance float64) string {
		w, bin := newWorld(room(t), room(t), at(1, 3)), circle{at(1+distance, 3), 0.2}
		w.watch(3, bin)
		for range 7 {
			bin.centre.Y += 0.08
			w.scan(bin)
		}
		return agentAt(t, w.watch(4, bin), bin.centre, 0.2).Kind()
	}
	if far, near := kindAfterAShift(3.2), kindAfterAShift(1); far != "thing" || near != "person" {
		t.Errorf("it is a %s far off, and a %s close by", far, near)
	}
}

func TestAParkedRobotKeepsItsTimeOfStandingUnlessItReallyMoves(t *testing.T) {
	stillAfter := func(shifts ...float64) float64 {
		w, place := newWorld(room(t), room(t), at(1, 3)), at(2, 3)
		w.watch(10, turret(place))
		for _, shift := range shifts {
			w.scan(turret(place.Add(at(0, shift))))
		}
		place.Y += shifts[len(shifts)-1]
		return agentAt(t, w.watch(2, turret(place)), place, 0.1).Still
	}
	if misplaced, driven := stillAfter(0.05), stillAfter(0.04, 0.08, 0.12, 0.16, 0.2); misplaced < 10 || driven > 3 {
		t.Errorf("it has stood for %.1f s after an error of 5 cm, and for %.1f s after driving 20 cm", misplaced, driven)
	}
}
