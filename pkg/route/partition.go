package route

// partition is a set of disjoint groups: each member's entry leads toward its group's representative.
type partition []int32

func newPartition(members int) partition {
	p := make(partition, members)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) find(member int32) int32 {
	for p[member] != member {
		p[member] = p[p[member]]
		member = p[member]
	}
	return member
}

// join merges the groups of two members and returns the new representative.
func (p partition) join(a, b int32) int32 {
	a, b = p.find(a), p.find(b)
	p[max(a, b)] = min(a, b)
	return min(a, b)
}
