package gridmap

import "math"

// offset leads from one cell to another.
type offset struct{ x, y int16 }

// nearestWalls finds each cell's nearest wall cell by the two passes of Felzenszwalb and Huttenlocher's exact
// Euclidean distance transform: along columns, then along rows.
func (m *Map) nearestWalls() []offset {
	toWall := make([]offset, len(m.occupancy))
	for i, occupancy := range m.occupancy {
		if isFree(occupancy) {
			toWall[i].y = -1
			if i >= m.width {
				toWall[i].y += toWall[i-m.width].y
			}
		}
	}
	for i := len(toWall) - 1; i >= 0; i-- {
		viaAbove := int16(1)
		if above := i + m.width; above < len(toWall) {
			viaAbove += toWall[above].y
		}
		if viaAbove > 0 && viaAbove < -toWall[i].y {
			toWall[i].y = viaAbove
		}
	}
	envelope := make([]parabola, 0, m.width+2)
	for y := range m.height {
		nearestInRow(toWall[y*m.width:(y+1)*m.width], envelope)
	}
	return toWall
}

// parabola is the squared distance along a row to the wall that is nearest within one column.
type parabola struct {
	column, rise int
	from         float64 // it is the lowest from here on
}

// nearestInRow turns offsets within each column into offsets to the nearest wall in any column.
func nearestInRow(row []offset, envelope []parabola) {
	envelope = append(envelope, parabola{column: -1, from: math.Inf(-1)})
	for column := 0; column <= len(row); column++ {
		next := parabola{column: column}
		if column < len(row) {
			next.rise = int(row[column].y)
		}
		for {
			last := envelope[len(envelope)-1]
			next.from = float64(next.rise*next.rise+column*column-last.rise*last.rise-last.column*last.column) /
				float64(2*(column-last.column))
			if next.from > last.from {
				break
			}
			envelope = envelope[:len(envelope)-1]
		}
		envelope = append(envelope, next)
	}
	for column := range row {
		for len(envelope) > 1 && envelope[1].from < float64(column) {
			envelope = envelope[1:]
		}
		row[column] = offset{int16(envelope[0].column - column), int16(envelope[0].rise)}
	}
}
