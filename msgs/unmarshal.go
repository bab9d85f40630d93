package msgs

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
)

// Unmarshal decodes CDR of either byte order into a message such as Marshal takes. It reuses the message's slices where
// they are long enough, keeps no hold on data, and allocates no more than a small multiple of its length.
// Bytes after the last field are ignored, since some middleware pads a message.
func Unmarshal(data []byte, into any) error {
	value, l, err := layoutOf(into)
	if err != nil {
		return err
	}
	if len(data) < headerSize || data[0] != 0 || data[1] > littleEndian {
		return fmt.Errorf("decoding %v: it starts with [% x], which is not plain CDR", value.Type(), data[:min(len(data), 2)])
	}
	d := decoder{data: data, offset: headerSize, order: data[1]}
	if !d.decode(l, value) {
		return fmt.Errorf("decoding %v: its %d bytes end too soon: it is damaged or of another type", value.Type(), len(data))
	}
	return nil
}

// decoder walks through one message. Its methods report whether the data lasted.
type decoder struct {
	data   []byte
	offset int
	order  byte
}

func (d *decoder) decode(l *layout, v reflect.Value) bool {
	switch l.kind {
	case reflect.Struct:
		for i, field := range l.fields {
			if !d.decode(field, v.Field(i)) {
				return false
			}
		}
		if len(l.fields) == 0 {
			_, ok := d.take(1, 1)
			return ok
		}
		return true
	case reflect.String:
		return d.text(v)
	case reflect.Slice:
		return d.sequence(l.element, v)
	case reflect.Array:
		return d.each(l.element, v)
	default:
		return d.numbers(l, memory(v))
	}
}

func (d *decoder) text(v reflect.Value) bool {
	length, ok := d.length(1)
	text, _ := d.take(length, 1)
	if text = bytes.TrimSuffix(text, []byte{0}); string(text) != v.String() { // a reused message mostly has the name already
		v.SetString(string(text))
	}
	return ok
}

func (d *decoder) sequence(element *layout, v reflect.Value) bool {
	length, ok := d.length(element.least)
	v.SetLen(0)
	v.Grow(length)
	v.SetLen(length)
	return ok && d.each(element, v)
}

func (d *decoder) each(element *layout, list reflect.Value) bool {
	if element.width > 0 && list.Len() > 0 {
		return d.numbers(element, memory(list))
	}
	for i := range list.Len() {
		if !d.decode(element, list.Index(i)) {
			return false
		}
	}
	return true
}

// numbers fills the memory of one or more numbers of a kind.
func (d *decoder) numbers(l *layout, into []byte) bool {
	from, ok := d.take(len(into), l.width)
	copy(into, from)
	switch {
	case l.kind == reflect.Bool:
		for i, truth := range into {
			into[i] = min(truth, 1)
		}
	case d.order != hostOrder && l.width > 1:
		for at := 0; at < len(into); at += l.width {
			slices.Reverse(into[at : at+l.width])
		}
	}
	return ok
}

// length reads a count of elements, and refuses one that the rest of the data cannot hold.
func (d *decoder) length(leastEach int) (int, bool) {
	field, ok := d.take(lengthSize, lengthSize)
	if !ok {
		return 0, false
	}
	count := binary.LittleEndian.Uint32(field)
	if d.order == bigEndian {
		count = binary.BigEndian.Uint32(field)
	}
	if uint64(count) > uint64((len(d.data)-d.offset)/max(leastEach, 1)) {
		return 0, false
	}
	return int(count), true
}

func (d *decoder) take(size, alignment int) ([]byte, bool) {
	start := d.offset + padding(d.offset, alignment)
	if size > len(d.data)-start {
		return nil, false
	}
	d.offset = start + size
	return d.data[start:d.offset], true
}
