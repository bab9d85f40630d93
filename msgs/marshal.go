package msgs

import (
	"encoding/binary"
	"reflect"
)

// Marshal encodes a message in CDR, as ROS 2 sends and records it. The message is a pointer to a struct of bools, sized
// numbers, strings, arrays, slices and further such structs.
func Marshal(message any) ([]byte, error) {
	value, l, err := layoutOf(message)
	if err != nil {
		return nil, err
	}
	const roomForNames = 64
	data := append(make([]byte, 0, headerSize+l.least+roomForNames), 0, hostOrder, 0, 0)
	return l.encode(data, value), nil
}

func (l *layout) encode(data []byte, v reflect.Value) []byte {
	switch l.kind {
	case reflect.Struct:
		if len(l.fields) == 0 {
			return append(data, 0)
		}
		for i, field := range l.fields {
			data = field.encode(data, v.Field(i))
		}
		return data
	case reflect.String:
		return append(append(appendLength(data, v.Len()+1), v.String()...), 0)
	case reflect.Slice:
		return l.element.encodeEach(appendLength(data, v.Len()), v)
	case reflect.Array:
		return l.element.encodeEach(data, v)
	default:
		return append(align(data, l.width), memory(v)...)
	}
}

func (l *layout) encodeEach(data []byte, list reflect.Value) []byte {
	if l.width > 0 && list.Len() > 0 {
		return append(align(data, l.width), memory(list)...)
	}
	for i := range list.Len() {
		data = l.encode(data, list.Index(i))
	}
	return data
}

func appendLength(data []byte, length int) []byte {
	return binary.NativeEndian.AppendUint32(align(data, lengthSize), uint32(length))
}

func align(data []byte, width int) []byte {
	for range padding(len(data), width) {
		data = append(data, 0)
	}
	return data
}
