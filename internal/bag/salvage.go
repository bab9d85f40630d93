package bag

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"time"
)

// SQLite reaches a table's rows through pages that may lie anywhere in the file, so a database that has lost its end can
// seem empty. The rows are still there, in the table's leaf pages: https://www.sqlite.org/fileformat.html.
const (
	pageSizeAt   = 16 // in the file's header
	minPageSize  = 512
	tableLeaf    = 0x0d // a page's first byte
	cellCountAt  = 3
	cellsAt      = 8
	pagesPerPart = 256
)

// wreck is a damaged database, read page by page.
type wreck struct {
	file            io.ReaderAt
	pageSize, pages int64
	topics          map[int64]*Topic
}

// salvage adds the messages that can be found in the pages of a damaged database.
func (db *database) salvage(path string) error {
	file, err := db.bag.openFile(path)
	if err != nil {
		return err
	}
	return db.bag.addWreck(file, file.Size(), db.topics)
}

func (b *Bag) addWreck(file io.ReaderAt, size int64, topics map[int64]*Topic) error {
	var field [2]byte
	if _, err := file.ReadAt(field[:], pageSizeAt); err != nil {
		return err
	}
	w := wreck{file: file, topics: topics, pageSize: int64(field[0])<<8 | int64(field[1])<<16} // 1 stands for 65536
	if w.pageSize < minPageSize || w.pageSize > 1<<16 {
		return errors.New("its header is damaged")
	}
	w.pages = size / w.pageSize
	for first := int64(2); first <= w.pages; first += pagesPerPart {
		messages := w.messages(first)
		if len(messages) == 0 {
			continue
		}
		for _, m := range messages {
			m.Topic.Count++
		}
		b.parts = append(b.parts, part{messages[0].LogTime.UnixNano(), func(p *pass) cursor {
			wanted := listCursor(slices.DeleteFunc(w.messages(first), func(m Message) bool { return !p.wanted[m.Topic] }))
			return &wanted
		}})
	}
	return nil
}

// messages returns the messages of one part, in order of log time.
func (w *wreck) messages(firstPage int64) []Message {
	var found []Message
	budget := w.pages // of overflow pages, whose chains may run in circles
	for number := firstPage; number < firstPage+pagesPerPart; number++ {
		page := w.page(number)
		if page == nil || page[0] != tableLeaf {
			continue
		}
		pointers := page[cellsAt:min(len(page), cellsAt+2*int(binary.BigEndian.Uint16(page[cellCountAt:])))]
		for pointer := range slices.Chunk(pointers, 2) {
			cell := page[min(len(page), int(binary.BigEndian.Uint16(pointer))):]
			if m, ok := w.message(w.row(cell, &budget)); ok {
				found = append(found, m)
			}
		}
	}
	slices.SortStableFunc(found, func(m, n Message) int { return m.LogTime.Compare(n.LogTime) })
	return found
}

// page returns nil for a page that is lost. Pages count from 1.
func (w *wreck) page(number int64) []byte {
	if number < 1 || number > w.pages {
		return nil
	}
	page := make([]byte, w.pageSize)
	if _, err := w.file.ReadAt(page, (number-1)*w.pageSize); err != nil {
		return nil
	}
	return page
}

// row returns a cell's row, of which a long one goes on in a chain of overflow pages, or nil.
func (w *wreck) row(cell []byte, budget *int64) []byte {
	const link = 4
	size, cell := varint(cell)
	_, cell = varint(cell) // the row's id
	local := size
	if most, least := w.pageSize-35, (w.pageSize-12)*32/255-23; size > most { // as the format lays down
		if local = least + (size-least)%(w.pageSize-link); local > most {
			local = least
		}
	}
	if size < 0 || int64(len(cell)) < min(size, local+link) {
		return nil
	}
	row, next := slices.Clip(cell[:local]), cell[local:]
	for int64(len(row)) < size {
		if *budget--; *budget < 0 {
			return nil
		}
		if next = w.page(int64(binary.BigEndian.Uint32(next))); next == nil {
			return nil
		}
		row = append(row, next[link:]...)
	}
	return row[:size]
}

// message reads a row of the table of messages: id, topic, log time and data. It refuses the rows of other tables.
func (w *wreck) message(row []byte) (Message, bool) {
	const null, firstBlob = 0, 12
	headerSize, header := varint(row)
	var types [4]int64
	for column := range types {
		types[column], header = varint(header)
	}
	topic, values := integer(types[1], header)
	logTime, data := integer(types[2], values)
	ok := headerSize == int64(len(row)-len(header)) && types[0] == null && types[3] == firstBlob+2*int64(len(data))
	return Message{w.topics[topic], time.Unix(0, logTime), data}, ok && len(data) > 0 && w.topics[topic] != nil
}

// integer reads a column of the given serial type. The rest is nil if it is no integer.
func integer(serialType int64, data []byte) (value int64, rest []byte) {
	const constantZero, constantOne = 8, 9
	sizes := [...]int{1: 1, 2, 3, 4, 6, 8}
	switch {
	case serialType == constantZero || serialType == constantOne:
		return serialType - constantZero, data
	case serialType < 1 || serialType >= int64(len(sizes)) || len(data) < sizes[serialType]:
		return 0, nil
	}
	for _, digit := range data[:sizes[serialType]] {
		value = value<<8 | int64(digit)
	}
	return value, data[sizes[serialType]:]
}

// varint reads seven bits a byte, highest first. It gives -1 where there is no number of up to eight bytes.
func varint(data []byte) (value int64, rest []byte) {
	for i, digit := range data[:min(len(data), 8)] {
		if value = value<<7 | int64(digit&math.MaxInt8); digit <= math.MaxInt8 {
			return value, data[i+1:]
		}
	}
	return -1, nil
}

type listCursor []Message

func (c *listCursor) next() (m Message, ok bool) {
	if ok = len(*c) > 0; ok {
		m, *c = (*c)[0], (*c)[1:]
	}
	return m, ok
}

func (*listCursor) close() {}
