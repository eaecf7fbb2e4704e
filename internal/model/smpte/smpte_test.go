package smpte

import "testing"

// TestEveryFrameOfADay counts through the labels one by one, as a generator does.
func TestEveryFrameOfADay(t *testing.T) {
	for rate, inDay := range map[Rate]int{Rate24: 2_073_600, Rate25: 2_160_000, RateDrop: 2_589_408, Rate30: 2_592_000} {
		count := 0
		for second := range 24 * 3600 {
			for frame := range 30 {
				label := Label{uint8(second / 3600), uint8(second / 60 % 60), uint8(second % 60), uint8(frame)}
				if !rate.Has(label) {
					continue
				}
				if second%61 < 2 || second%60 == 0 { // which is a sample, with the start of every minute
					if rate.Count(label) != count || rate.Label(count) != label || rate.Label(count-inDay) != label {
						t.Fatalf("frame %d is %s, and is counted as %d and labelled %v", count, rate.Format(label), rate.Count(label), rate.Label(count))
					}
				}
				count++
			}
		}
		if count != inDay || rate.FramesInDay() != inDay {
			t.Errorf("a day at %g fps has %d labels and %d frames, want %d", rate.FPS(), count, rate.FramesInDay(), inDay)
		}
	}
}

func TestADroppedLabelCountsAsTheNext(t *testing.T) {
	if got := RateDrop.Format(RateDrop.Label(RateDrop.Count(Label{Minutes: 1}))); got != "00:01:00;02" {
		t.Errorf("it is %s", got)
	}
}

func TestParseLabel(t *testing.T) {
	for text, want := range map[string]Label{"01:02:03:04": {1, 2, 3, 4}, "1:00:00;02": {1, 0, 0, 2}, "23:59:59.29": {23, 59, 59, 29}} {
		if got, ok := ParseLabel(text); got != want || !ok {
			t.Errorf("%q is %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "01:00:00", "24:00:00:00", "00:60:00:00", "00:00:60:00", "00:00:00:30", "0:0:0:0", "-1:00:00:00", "01:00:00:00\n"} {
		if _, ok := ParseLabel(text); ok {
			t.Errorf("%q is taken", text)
		}
	}
}
