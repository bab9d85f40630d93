package replan

// queue is a binary min-heap of indices. container/heap would allocate for every entry.
type queue []entry

type entry struct {
	cost  float32
	index int32
}

func (q *queue) push(index int, cost float32) {
	heap := append(*q, entry{})
	child := len(heap) - 1
	for child > 0 && heap[(child-1)/2].cost > cost {
		heap[child] = heap[(child-1)/2]
		child = (child - 1) / 2
	}
	heap[child] = entry{cost, int32(index)}
	*q = heap
}

func (q *queue) pop() (index int, cost float32) {
	heap := *q
	top, last := heap[0], heap[len(heap)-1]
	size, parent := len(heap)-1, 0
	for child := 1; child < size; child = 2*parent + 1 {
		if heap[child+1].cost < heap[child].cost {
			child++
		}
		if heap[child].cost >= last.cost {
			break
		}
		heap[parent] = heap[child]
		parent = child
	}
	heap[parent] = last
	*q = heap[:size]
	return int(top.index), top.cost
}
