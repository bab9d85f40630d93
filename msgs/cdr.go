package msgs

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"unsafe"
)

// CDR is how ROS 2 lays a message out: a four-byte header, and then each field in turn. A number is aligned to its
// own size, counting from the end of the header. A string or a sequence starts with its length.
const (
	headerSize   = 4
	lengthSize   = 4
	bigEndian    = 0 // the header's second byte
	littleEndian = 1
)

var hostOrder = func() byte {
	if binary.NativeEndian.Uint16([]byte{1, 0}) == 1 {
		return littleEndian
	}
	return bigEndian
}()

// layout is what the encoder and the decoder need to know of a Go type.
type layout struct {
	kind    reflect.Kind
	width   int       // bytes of a number or a bool; zero for other kinds
	least   int       // no value of the type takes fewer bytes on the wire
	element *layout   // of an array or a slice
	fields  []*layout // of a struct
}

var layouts sync.Map // from reflect.Type to *layout

// layoutOf returns the struct that message points to, and its layout.
func layoutOf(message any) (reflect.Value, *layout, error) {
	value := reflect.ValueOf(message)
	if value.Kind() != reflect.Pointer || value.Elem().Kind() != reflect.Struct {
		return value, nil, fmt.Errorf("%T is not a pointer to a message", message)
	}
	value = value.Elem()
	if known, ok := layouts.Load(value.Type()); ok {
		return value, known.(*layout), nil
	}
	l, err := describe(value.Type(), nil)
	if err != nil {
		return value, nil, fmt.Errorf("%T: %w", message, err)
	}
	layouts.Store(value.Type(), l)
	return value, l, nil
}

func describe(t reflect.Type, enclosing []reflect.Type) (l *layout, err error) {
	if slices.Contains(enclosing, t) {
		return nil, fmt.Errorf("%v holds itself, which no ROS message does", t)
	}
	enclosing = append(enclosing, t)
	l = &layout{kind: t.Kind(), least: lengthSize}
	switch l.kind {
	case reflect.Bool, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64, reflect.Float32, reflect.Float64,
		reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		l.width, l.least = int(t.Size()), int(t.Size())
	case reflect.String:
	case reflect.Slice, reflect.Array:
		if l.element, err = describe(t.Elem(), enclosing); err == nil && l.kind == reflect.Array {
			l.least = t.Len() * l.element.least
		}
	case reflect.Struct:
		err = l.describeFields(t, enclosing)
	default:
		err = fmt.Errorf("ROS has no type like %v", t)
	}
	return l, err
}

func (l *layout) describeFields(t reflect.Type, enclosing []reflect.Type) error {
	total := 0
	for field := range t.Fields() {
		if !field.IsExported() {
			return fmt.Errorf("field %s is not exported", field.Name)
		}
		inner, err := describe(field.Type, enclosing)
		if err != nil {
			return err
		}
		l.fields = append(l.fields, inner)
		total += inner.least
	}
	l.least = max(total, 1) // ROS gives a message without fields one spare byte
	return nil
}

// memory returns the bytes of a number, or of an array or a slice of numbers, so that they are copied in one go.
func memory(v reflect.Value) []byte {
	if v.Kind() == reflect.Slice {
		return unsafe.Slice((*byte)(v.UnsafePointer()), v.Len()*int(v.Type().Elem().Size()))
	}
	return unsafe.Slice((*byte)(unsafe.Pointer(v.UnsafeAddr())), v.Type().Size())
}

// padding returns the bytes to skip at an offset in the message before a number of the given width.
func padding(offset, width int) int { return -(offset - headerSize) & (width - 1) }
