package osc

import (
	"encoding/binary"
	"reflect"
	"strings"
	"testing"
)

// The two messages of the examples that go with the OSC 1.0 specification.
const (
	frequency = "/oscillator/4/frequency\x00,f\x00\x00\x43\xdc\x00\x00"
	foo       = "/foo\x00\x00\x00\x00,iisff\x00\x00\x00\x00\x03\xe8\xff\xff\xff\xffhello\x00\x00\x00\x3f\x9d\xf3\xb6\x40\xb5\xb2\x2d"
)

func number(n float64) Argument { return Argument{IsNumber: true, Number: n} }
func text(s string) Argument    { return Argument{IsText: true, Text: s} }

func bundle(elements ...string) string {
	packet := []byte("#bundle\x00\xff\x00\x00\x00\x00\x00\x00\x01")
	for _, element := range elements {
		packet = append(binary.BigEndian.AppendUint32(packet, uint32(len(element))), element...)
	}
	return string(packet)
}

func nested(depth int, packet string) string {
	for range depth {
		packet = bundle(packet)
	}
	return packet
}

var (
	first  = Message{"/oscillator/4/frequency", []Argument{number(440)}}
	second = Message{"/foo", []Argument{number(1000), number(-1), text("hello"), number(1.234), number(5.678)}}
	valid  = map[string][]Message{
		frequency: {first}, foo: {second},
		"/go\x00": {{"/go", nil}}, "/go\x00,\x00\x00\x00": {{"/go", nil}},
		"/a\x00\x00,TFNI\x00\x00\x00": {{"/a", []Argument{number(1), number(0), {}, {}}}},
		"/a\x00\x00,hd\x00\xff\xff\xff\xff\xff\xff\xff\xfe\x3f\xe0\x00\x00\x00\x00\x00\x00": {{"/a", []Argument{number(-2), number(0.5)}}},
		"/a\x00\x00,bi\x00\x00\x00\x00\x05blobs\x00\x00\x00\x00\x00\x00\x07":                {{"/a", []Argument{{}, number(7)}}},
		"/a\x00\x00,tmS\x00\x00\x00\x00timetimemididata\x00\x00\x00\x00":                    {{"/a", []Argument{{}, {}, text("data")}}},
		"/a\x00\x00,[cr]\x00\x00\x00\x00\x00\x00x\x01\x80\xff\x40":                          {{"/a", []Argument{text("x"), text("#0180ff")}}},
		bundle(): nil, bundle(foo, bundle(frequency, foo), frequency): {second, first, second, first}, nested(8, foo): {second},
	}
	malformed = map[string]string{
		"": "neither", "go\x00\x00": "neither", "/go": "multiple of 4", "/goo": "no end", "#bundle\x00": "cut short",
		"/go\x00\x00\x00\x00\x01": "no type tags", "/go\x00,f\x00\x00": "cut short", "/go\x00,s\x00\x00text": "no end",
		"/go\x00,x\x00\x00": "type tag 'x'", frequency + "more": "longer than",
		"/go\x00,b\x00\x00\xff\xff\xff\xff": "cut short", "/go\x00,b\x00\x00\x7f\xff\xff\xff": "cut short",
		bundle(foo, "bad!"): "neither", bundle(foo) + "\x00\x00\x00\x08/go\x00": "cut short", bundle("/a\x00") + "\x00": "multiple of 4",
		nested(9, foo): "over 8 deep", strings.Repeat("/a", 128) + "\x00\x00\x00\x00": "over 255",
	}
)

func TestParse(t *testing.T) {
	if len(frequency) != 32 || len(foo) != 40 {
		t.Error("the specification's examples have 32 and 40 bytes")
	}
	for packet, want := range valid {
		if got, err := Parse([]byte(packet)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %v, %v; want %v", packet, got, err, want)
		}
	}
	for packet, want := range malformed {
		if got, err := Parse([]byte(packet)); got != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want %q", packet, got, err, want)
		}
	}
}

func TestPatterns(t *testing.T) {
	addresses := []string{"/a/1", "/a/2", "/a/-", "/a/12", "/b/1", "/a/1/z", "/a.1"}
	for pattern, want := range map[string]string{
		"/a/1": "/a/1", "/a/?": "/a/1 /a/2 /a/-", "/*/1*": "/a/1 /a/12 /b/1", "/*": "/a.1", "/a?1": "/a.1", "/?.?": "/a.1",
		"/a/[1-3]": "/a/1 /a/2", "/a/[2-]": "/a/2 /a/-", "/a/[!1]": "/a/2 /a/-", "/a/[^1]": "/a/1", "/a[!.]1": "",
		"/{a,b}/1": "/a/1 /b/1", "/a/1{,2}": "/a/1 /a/12", "/a/[": "", "/a/{1": "", "/a/[3-1]": "", "/a/[!]": "",
		"/" + strings.Repeat("*", 250) + "x": "",
	} {
		var got []string
		matches := Matcher(pattern)
		for _, address := range addresses {
			if matches(address) {
				got = append(got, address)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s matches %q, want %q", pattern, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for packet := range valid {
		f.Add([]byte(packet))
	}
	for packet := range malformed {
		f.Add([]byte(packet))
	}
	f.Add([]byte("/{a,b}/[!1-3]*?\x00"))
	f.Fuzz(func(t *testing.T, packet []byte) {
		messages, err := Parse(packet)
		if bundled, _ := Parse([]byte(bundle(string(packet)))); err != nil && len(messages)+len(bundled) > 0 {
			t.Errorf("%v, and yet there are %v and %v", err, messages, bundled)
		}
		for _, m := range messages {
			if matched := Matcher(m.Address)(m.Address); m.Address[0] != '/' || IsAddress(m.Address) && !matched {
				t.Errorf("%q is a valid message's address, and matches itself: %v", m.Address, matched)
			}
		}
	})
}
