package marks

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

func read(text string, options Options) string {
	marks, err := Read("f", []byte(text), options)
	if err != nil {
		return err.Error()
	}
	var out []string
	for _, m := range marks {
		out = append(out, fmt.Sprintf("%g+%.6g %s=%s", m.At, m.Length, m.Name, m.Label))
	}
	return strings.Join(out, ", ")
}

func TestLabelsAsPeopleSaveThem(t *testing.T) {
	const want = "1.5+1 Noël à 2=Noël à 2, 3+0 2="
	for name, text := range map[string]string{
		"Audacity":       "1.500000\t2.500000\tNoël à 2\n3.000000\t3.000000\t\n",
		"frequencies":    "1.5\t2.5\tNoël à 2\n\\\t100.0\t-1.0\n3\t3\t\n",
		"Windows":        "1,500000\t2,500000\tNo\xebl \xe0 2\r\n3,000000\t3,000000\r\n\r\n",
		"UTF-16":         "\xff\xfe" + strings.Join(strings.SplitAfter("1.5\t2.5\tNo", ""), "\x00") + "\x00\xeb\x00l\x00 \x00\xe0\x00 \x002\x00\r\x003\x00",
		"typed":          "\ufeff# parts\n 0:01.5  2.5s   Noël à 2 \n\n3",
		"a spreadsheet":  "Start\tEnd\tLabel\n\"1.5\"\t\"2.5\"\t\"Noël à 2\"\t\n\t\t\n3\t\t\n",
		"out of order":   "3\t3\n1.5\t2.5\tNoël à 2",
		"an old Mac":     "1.5\t2.5\tNoël à 2\r3\t3\t\r",
		"two files join": "1.5\t2.5\tNoël à 2\n\ufeff3\t3\t\n",
	} {
		if got := read(text, Options{}); got != want {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

const timings = `<?xml version="1.0" encoding="UTF-8"?>
<timings>
  <timing name="Beats" SourceVersion="2024.01"><EffectLayer>
    <Effect label="" starttime="500" endtime="1000" /><Effect label="" startTime="1000" endTime="1525" />
  </EffectLayer></timing>
  <timing name="Lyrics" subType="">
    <EffectLayer><Effect label="rock &amp; roll" starttime="0" endtime="900" /></EffectLayer>
    <EffectLayer><Effect label="rock" starttime="0" endtime="300" /><Effect label="&" starttime="300" endtime="400" /></EffectLayer>
  </timing>
</timings>`

func TestMarksAndFaults(t *testing.T) {
	long := strings.Repeat("é", 150)
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{text: "1 1 a\n1 1 b\n2 9 c\n4 d e", want: "1+1 a=a, 1+1 b=b, 2+7 c=c, 4+0 d e=d e"},
		{text: "0 0 a\n1 1 a\n2 2 a 2\n3 3\n4 4 4", want: "0+1 a=a, 1+1 a 3=a, 2+1 a 2=a 2, 3+1 4 2=, 4+0 4=4"},
		{text: "-0.5\t2\t\"a, \"\"b\"\"\"\n3\t4\t\"c\"", want: `0+2 a, "b"=a, "b", 3+1 "c"="c"`},
		{text: "0 1 x" + long, want: "0+1 x" + long[:178] + "=x" + long},
		{text: "0 1 a\n\nverse 2 3", want: `f:3: "verse" is not a time;`},
		{text: "0\t1..5\ta", want: `f:1: "1..5" is not a time;`},
		{text: "0\tx\ta", want: `f:1: "x" is not a time;`},
		{text: "1 234,5\t1 235,5\ta", want: `f:1: "1 234,5" is not a time;`},
		{text: "\t2\ta", want: "f:1: this label's first column is empty;"},
		{text: "#N/A\t2\ta", want: `f:1: "#N/A" is not a time;`},
		{text: "NaN\t1", want: `f:1: "NaN" is not a time;`},
		{text: "5\t4\ta", want: "f:1: this mark starts at 5 s and ends at 4;"},
		{text: "1\n00:00:01,500 --> 00:00:02,500\nverse\n", want: "f:2: these are subtitles, and not labels;"},
		{text: "WEBVTT\n\n1\n00:00:01.500 --> 00:00:02.500\n", want: "f:1: these are subtitles, and not labels;"},
		{text: "\n", want: "f: it has no marks;"},
		{text: "PK\x03\x04\x00\x00", want: "f: it is not text;"},
		{"0 1", Options{Track: "a"}, "f: a label file has no tracks or layers;"},
		{timings, Options{Track: "Beats"}, "0.5+0.5 1=, 1+0.525 2="},
		{timings, Options{Track: "Lyrics"}, "0+0.9 rock & roll=rock & roll"},
		{timings, Options{Track: "Lyrics", Layer: 2}, "0+0.3 rock=rock, 0.3+0.1 &=&"},
		{timings, Options{}, `f: it has 2 timing tracks; add track = "NAME", and use one of Beats, Lyrics`},
		{timings, Options{Track: "beat"}, `f: it has no track "beat"; did you mean 'Beats'?`},
		{timings, Options{Track: "Beats", Layer: 2}, `f: the track "Beats" has no layer 2;`},
		{timings[:len(timings)-12], Options{Track: "Beats"}, "f:9: the XML is broken: unexpected EOF;"},
		{strings.Replace(timings, `"1525"`, `"1.5s"`, 1), Options{}, `f:4: this mark's endtime is "1.5s";`},
		{text: `<timing name="a"><EffectLayer><Effect label="x" starttime="25" endtime="75"/></EffectLayer></timing>`, want: "0.025+0.05 x=x"},
		{text: "<timing>\n  <Effect label=\"I <3 \"you\"\" starttime=\"0\" endtime=\"50\" />\n</timing>", want: `0+0.05 I <3 "you"=I <3 "you"`},
		{text: "<xsequence/>", want: "f: it has no timing track;"},
	} {
		if got := read(c.text, c.options); got != c.want && (!strings.HasSuffix(c.want, ";") || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%.30q: got %s, want %s", c.text, got, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("1,5\t2\ta\n\\\t1\t2\n3 3 a\n4", "")
	f.Add(timings, "Lyrics")
	f.Fuzz(func(t *testing.T, text, track string) {
		marks, _ := Read("f", []byte(text), Options{Track: track})
		names, last := map[string]bool{"": true}, 0.0
		for _, m := range marks {
			if names[m.Name] || len(m.Name) > 200 || !(m.At >= last && m.Length >= 0) || math.IsInf(m.At+m.Length, 0) {
				t.Fatalf("%+v is unfit for a cue or clip", m)
			}
			names[m.Name], last = true, m.At
		}
	})
}
