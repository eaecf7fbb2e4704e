package textfile

import "testing"

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":               "a€\nb",
		"byte-order mark":     "\xef\xbb\xbfa€\nb",
		"CRLF and DOS ending": "a€\r\nb\x1a",
		"CR":                  "a€\rb",
		"Windows-1252":        "a\x80\nb",
		"UTF-16 LE":           "\xff\xfea\x00\xac\x20\n\x00b\x00",
		"UTF-16 LE, no mark":  "a\x00\xac\x20\n\x00b\x00",
		"UTF-16 BE":           "\xfe\xff\x00a\x20\xac\x00\n\x00b",
		"UTF-16 BE, no mark":  "\x00a\x20\xac\x00\n\x00b",
	} {
		if got, ok := Decode([]byte(data)); !ok || got != "a€\nb" {
			t.Errorf("%s: got %q, %v", name, got, ok)
		}
	}
	if _, ok := Decode([]byte("PK\x03\x04\x00\x00")); ok {
		t.Error("a zip file passed as text")
	}
}
