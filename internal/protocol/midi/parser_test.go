package midi

import (
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
)

func fromHex(t testing.TB, text string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// parse reads a stream in pieces of a size, and writes each message as kind/channel:data.
func parse(stream []byte, size int) string {
	var p Parser
	var got []string
	for ; len(stream) > 0; stream = stream[min(size, len(stream)):] {
		p.Parse(stream[:min(size, len(stream))], func(m Message) {
			switch m.Kind {
			case Malformed:
				got = append(got, "bad")
			case SystemExclusive:
				got = append(got, fmt.Sprintf("F0:%X", m.SysEx))
			default:
				got = append(got, fmt.Sprintf("%X/%d:%X", byte(m.Kind), m.Channel, m.Data[:m.Kind.dataBytes()]))
			}
		})
	}
	return strings.Join(got, " ")
}

func TestParse(t *testing.T) {
	for name, c := range map[string]struct{ stream, want string }{
		"each length":           {"9F 3C 7F C0 05 F6 E1 00 40", "90/16:3C7F C0/1:05 F6/0: E0/2:0040"},
		"running status":        {"B0 07 01 07 02 C2 01 02", "B0/1:0701 B0/1:0702 C0/3:01 C0/3:02"},
		"real time inside":      {"90 F8 3C FE 40 3D F9 FD 00", "F8/0: FE/0: 90/1:3C40 90/1:3D00"},
		"real time in SysEx":    {"F0 7F F8 01 F7", "F8/0: F0:7F01"},
		"quarter frames":        {"F1 04 F1 10", "F1/0:04 F1/0:10"},
		"common cancels status": {"90 3C 40 F2 10 01 3D 40 3E 40", "90/1:3C40 F2/0:1001 bad"},
		"SysEx cancels status":  {"90 3C 40 F0 F7 3D 40", "90/1:3C40 F0: bad"},
		"joined midway":         {"3C 40 3D 80 3C 00", "bad 80/1:3C00"},
		"cut short":             {"90 3C B0 07 01 07 C0 01", "bad B0/1:0701 bad C0/1:01"},
		"SysEx cut short":       {"F0 7F 01 02 01 01 31 90 3C 40", "bad 90/1:3C40"},
		"undefined":             {"90 3C 40 F5 01 02 F7 FA", "90/1:3C40 FA/0:"},
		"longest SysEx":         {"F0" + strings.Repeat("01", 126) + "F7", "F0:" + strings.Repeat("01", 126)},
		"a dump":                {"F0" + strings.Repeat("01", 127) + "F8 01 F7 C0 01", "F8/0: C0/1:01"},
	} {
		for _, size := range []int{1, 2, 1000} {
			if got := parse(fromHex(t, c.stream), size); got != c.want {
				t.Errorf("%s, read %d at a time: got %s, want %s", name, size, got, c.want)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(fromHex(f, "90 3C F8 40 3D 00 F0 7F 01 02 01 01 31 F7 F1 04 F2 00 01"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		whole := parse(stream, len(stream))
		if single := parse(stream, 1); single != whole {
			t.Fatalf("byte by byte gives %s, and all at once %s", single, whole)
		}
		if got := parse(append(stream, 0x92, 0x3C, 0x40), 3); !strings.HasSuffix(got, "90/3:3C40") {
			t.Fatalf("a note after the stream is lost: %s", got)
		}
	})
}
