package msgs_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"reflect"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"manyways/msgs"
)

// awkward has each kind of field after one that leaves it unaligned.
type awkward struct {
	Flag    bool
	Wide    float64
	Name    string
	Short   int16
	Nothing struct{}
	None    []float64
	Bytes   [3]uint8
	Names   []string
	Points  []msgs.Point
	Flags   []bool
}

func ExampleMarshal() {
	data, _ := msgs.Marshal(&msgs.Clock{Clock: msgs.Time{Sec: 7, Nanosec: 1}})
	var clock msgs.Clock
	err := msgs.Unmarshal(data, &clock)
	fmt.Println(len(data), clock.Clock.Sec, err)
	// Output: 12 7 <nil>
}

func TestBothByteOrders(t *testing.T) {
	want := awkward{Flag: true, Wide: 1.5, Name: "ab", Short: -2, Bytes: [3]uint8{1, 2, 3}, Names: []string{""}, Flags: []bool{true}}
	little := "00010000" + "0100000000000000" + "000000000000f83f" + "03000000616200" + "00feff" + "00" + "0000000000" +
		"01020300" + "01000000" + "0100000000" + "00000000000000" + "0100000001"
	big := "00000000" + "0100000000000000" + "3ff8000000000000" + "00000003616200" + "00fffe" + "00" + "0000000000" +
		"01020300" + "00000001" + "0000000100" + "00000000000000" + "0000000101"
	for _, text := range []string{little, big} {
		data, _ := hex.DecodeString(text)
		var got awkward
		if err := msgs.Unmarshal(data, &got); err != nil || !cmp.Equal(want, got) {
			t.Errorf("%s gave %+v, %v", text, got, err)
		}
	}
	if data, err := msgs.Marshal(&want); err != nil || hex.EncodeToString(data) != little {
		t.Errorf("encoded as %x, %v", data, err)
	}
}

func TestRoundTripAndEveryCut(t *testing.T) {
	var reused awkward
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Make[awkward]().Draw(t, "message")
		data, err := msgs.Marshal(&want)
		if err != nil {
			t.Fatal(err)
		}
		for cut := range data {
			if msgs.Unmarshal(data[:cut], &reused) == nil {
				t.Fatalf("took %d of %d bytes for a whole message", cut, len(data))
			}
		}
		if err := msgs.Unmarshal(data, &reused); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, reused, cmpopts.EquateEmpty()); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestRefusesWhatROSCannotSend(t *testing.T) {
	type tree struct{ Children []tree }
	for _, message := range []any{
		nil, msgs.Clock{}, (*msgs.Clock)(nil), new(int), &struct{ N int }{}, &struct{ hidden bool }{true}, &tree{},
	} {
		if _, err := msgs.Marshal(message); err == nil {
			t.Errorf("encoded %T", message)
		}
		if msgs.Unmarshal(make([]byte, 64), message) == nil {
			t.Errorf("decoded into %T", message)
		}
	}
}

func FuzzUnmarshal(f *testing.F) {
	samples := []any{
		&awkward{Names: []string{"a"}}, scan(8), &msgs.Odometry{}, &msgs.OccupancyGrid{Data: []int8{-1}},
		&msgs.TFMessage{Transforms: make([]msgs.TransformStamped, 2)}, &msgs.Routes{Routes: make([]msgs.Route, 2)},
	}
	for kind, sample := range samples {
		data, _ := msgs.Marshal(sample)
		f.Add(uint8(kind), data)
		f.Add(uint8(kind), append([]byte{0, 1, 0, 0}, bytes.Repeat([]byte{0x7f}, 64)...))
	}
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		message := reflect.New(reflect.TypeOf(samples[int(kind)%len(samples)]).Elem()).Interface()
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := msgs.Unmarshal(data, message)
		runtime.ReadMemStats(&after)
		const perByte, background = 16, 1 << 16
		if used := after.TotalAlloc - before.TotalAlloc; used > perByte*uint64(len(data))+background {
			t.Fatalf("allocated %d bytes for %d", used, len(data))
		}
		if again, _ := msgs.Marshal(message); err == nil && msgs.Unmarshal(again, message) != nil {
			t.Fatalf("cannot read back %x", again)
		}
	})
}

func scan(beams int) *msgs.LaserScan {
	return &msgs.LaserScan{Header: msgs.Header{FrameID: "base_scan"}, Ranges: make([]float32, beams)}
}

func BenchmarkCDR(b *testing.B) {
	for _, message := range []msgs.Message{scan(720), &msgs.Odometry{ChildFrameID: "base_footprint"}} {
		data, _ := msgs.Marshal(message)
		for _, work := range []struct {
			name string
			run  func()
		}{
			{"marshal", func() { data, _ = msgs.Marshal(message) }},
			{"unmarshal", func() { _ = msgs.Unmarshal(data, message) }},
			{"baseline_copy", func() { data = bytes.Clone(data) }},
		} {
			b.Run(reflect.TypeOf(message).Elem().Name()+"/"+work.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					work.run()
				}
			})
		}
	}
}
