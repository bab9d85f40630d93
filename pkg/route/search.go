package route

import (
	"iter"
	"slices"
)

// depthFirst inflates the cost to go just enough that, among equal classes, one is finished before the next is begun.
const depthFirst = 1.0001

// search finds the sequences of doors that lead to one goal under one set of penalties.
type search struct {
	*Atlas
	*workspace
	goal      *terminal
	penalties Tolls
	toGo
	anyClass bool // keep one label per door, and so find one way only
}

// label is a sequence of doors from the start.
type label struct {
	class  uint64 // the sum, modulo two, of a random word for each gate crossed
	door   door   // the last, or noDoor once the goal is reached
	parent int32  // −1 at the start
	costs  int32  // where the costs at its door's posts begin
}

// key names the class and the door in one word, which hashes fast. Classes are random, so different ones lie far apart.
func (l label) key() uint64 { return l.class + uint64(l.door) }

func (a *Atlas) newSearch(work *workspace, goal *terminal, penalties Tolls) *search {
	s := &search{Atlas: a, workspace: work, goal: goal, penalties: penalties}
	s.priceDoors()
	return s
}

// classes yields the doors of the cheapest way of each class, cheapest first, in one buffer. This is A* on door and class.
// With the exact heuristic of a flood, each class costs about as many steps as it has doors. Past the flood's horizon
// it might cost any number, so the classes end there.
func (s *search) classes(start *terminal) iter.Seq[[]door] {
	return func(yield func([]door) bool) {
		s.begin(start)
		for s.queue.Len() > 0 {
			index, estimate := s.queue.Pop()
			if float32(estimate) > s.horizon && !s.anyClass {
				return
			}
			l := s.labels[index]
			if s.expanded[l.key()] {
				continue
			}
			s.expanded[l.key()] = true
			if l.door != noDoor {
				s.expand(index)
			} else if !yield(s.doorsTo(l)) {
				return
			}
		}
	}
}

func (s *search) begin(start *terminal) {
	s.labels, s.costs = s.labels[:0], s.costs[:0]
	s.queue.Reset()
	clear(s.expanded)
	if start.room == s.goal.room {
		length := s.pullTaut(s.workspace, start, nil, s.goal).Length()
		penalty, _ := s.costsAlong(s.way)
		s.finish(-1, 0, float32(length)+penalty)
	}
	for _, stub := range start.stubs {
		penalty, _ := s.costsAlong(stub.Necks)
		for _, length := range stub.lengths {
			s.costs = append(s.costs, length+penalty)
		}
		s.open(-1, 0, stub.exit)
	}
}

func (s *search) expand(index int32) {
	l := s.labels[index]
	costs := s.costs[l.costs:][:len(s.Gates[l.door.gate()].Posts)]
	for _, stub := range s.goal.stubs {
		if stub.exit == l.door.reverse() {
			_, penalty := s.costsAlong(stub.Necks)
			s.finish(index, l.class, leastSum(costs, stub.lengths, 1)+s.doorCosts.at[l.door]+penalty)
		}
	}
	for i := range s.Onward[l.door] {
		onward := &s.Onward[l.door][i]
		first := len(s.costs)
		s.costs = appendCopies(s.costs, len(s.Gates[onward.To.gate()].Posts), infinity)
		onward.relax(costs, s.doorCosts.onward(l.door, onward.To), s.costs[first:])
		s.open(index, l.class, onward.To)
	}
}

// open queues a label that goes on through a door. Its costs are the last ones stored.
func (s *search) open(parent int32, class uint64, d door) {
	ahead := s.postsOf(s.fromGoal, d.reverse())
	first := len(s.costs) - len(ahead)
	if estimate := leastSum(s.costs[first:], ahead, depthFirst); estimate < infinity {
		s.queue.Push(int32(len(s.labels)), float64(estimate+depthFirst*s.doorCosts.at[d]))
		if !s.anyClass {
			class ^= gateWord(d.gate())
		}
		s.labels = append(s.labels, label{class, d, parent, int32(first)})
	}
}

// finish queues a label that has reached the goal.
func (s *search) finish(parent int32, class uint64, cost float32) {
	s.queue.Push(int32(len(s.labels)), float64(cost))
	s.labels = append(s.labels, label{class: class, door: noDoor, parent: parent})
}

// doorsTo returns the doors that lead to a label. The workspace owns them.
func (s *search) doorsTo(last label) []door {
	s.doors = s.doors[:0]
	for i := last.parent; i >= 0; i = s.labels[i].parent {
		s.doors = append(s.doors, s.labels[i].door)
	}
	slices.Reverse(s.doors)
	return s.doors
}

func leastSum(spent, ahead []float32, weight float32) float32 {
	least := infinity
	for i := range spent {
		if sum := spent[i] + weight*ahead[i]; sum < least {
			least = sum
		}
	}
	return least
}

// gateWord scrambles a gate's index with SplitMix64.
func gateWord(gate int32) uint64 {
	word := uint64(gate+1) * 0x9e3779b97f4a7c15
	word = (word ^ word>>30) * 0xbf58476d1ce4e5b9
	word = (word ^ word>>27) * 0x94d049bb133111eb
	return word ^ word>>31
}
