package wled

import (
	"reflect"
	"testing"
)

func TestReadInfo(t *testing.T) {
	for body, want := range map[string]*Info{
		`{"name":"a","ver":"0.8.4","mac":"01","leds":{"count":30,"rgbw":true}}`: {Name: "a", Version: "0.8.4", MAC: "01", Count: 30, White: true},
		`{"leds":{"count":6,"rgbw":0,"lc":1,"wv":0,"matrix":{"w":3,"h":2}}}`:    {Count: 6, Width: 3, Height: 2},
		`{"leds":{"count":6,"lc":7}}`:                                           {Count: 6, White: true},
		`{"leds":{"count":6,"rgbw":true,"lc":1}}`:                               {Count: 6, White: true, AutoWhite: true},
		`{"brand":"FPP","leds":{"count":500000}}`:                               {Brand: "FPP"},
		`{"leds":{"count":65536}}`:                                              nil,
		`{"leds":{"count":-1}}`:                                                 nil,
		`{"leds":{"count":"6"}}`:                                                nil,
		`{"leds":{"count":6,"matrix":{"w":65535,"h":65535}}}`:                   nil,
		`{"name":"a router"}`:                                                   nil,
		`<html>`:                                                                nil,
	} {
		if got, err := ReadInfo([]byte(body)); (err == nil) != (want != nil) || err == nil && got != *want {
			t.Errorf("%s gives %+v and %v", body, got, err)
		}
	}
}

const fullConfig = `{"hw":{"led":{"ins":[{"start":5,"len":2,"type":31},{"start":0,"len":5,"type":22},{"start":7,"len":0}],
	"matrix":{"panels":[{"b":1,"r":false,"v":true,"s":0,"x":1,"y":2,"w":3,"h":4},{"b":true}]}}},
	"light":{"gc":{"col":2.8}},"if":{"live":{"rlm":false,"mso":true,"no-gc":false,"dmx":{"addr":4}}}}`

func TestReadConfig(t *testing.T) {
	for body, want := range map[string]*Config{
		fullConfig: {
			Outputs:  []Output{{0, 5, "WS2812B", false}, {5, 2, "", true}},
			Panels:   []Panel{{X: 1, Y: 2, Width: 3, Height: 4, Bottom: true, Vertical: true}},
			Unmapped: true, Gamma: true, Shifted: true, MainSegment: true,
		},
		`{"hw":{"led":{}},"if":{"live":{"dmx":{"addr":1}}}}`:                       {},
		`{"hw":{"led":{}},"light":{"gc":{"col":1}},"if":{"live":{"no-gc":false}}}`: {},
		`{"hw":{"led":{"ins":[{"start":65535,"len":1}]}}}`:                         nil,
		`{"error":1}`: nil,
	} {
		if got, err := ReadConfig([]byte(body)); (err == nil) != (want != nil) || err == nil && !reflect.DeepEqual(got, *want) {
			t.Errorf("%s gives %+v and %v", body, got, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(fullConfig))
	f.Add([]byte(`{"leds":{"count":6,"rgbw":0,"lc":1,"matrix":{"w":3,"h":2}}}`))
	f.Fuzz(func(t *testing.T, body []byte) {
		info, _ := ReadInfo(body)
		sizes := []int64{int64(info.Count), int64(info.Width) * int64(info.Height)}
		config, _ := ReadConfig(body)
		for _, each := range config.Outputs {
			sizes = append(sizes, int64(each.Start), int64(each.Start)+int64(each.Count))
		}
		for _, each := range config.Panels {
			sizes = append(sizes, int64(each.Width)*int64(each.Height))
		}
		for _, size := range sizes {
			if size < 0 || size > 65535 {
				t.Errorf("got %+v and %+v", info, config)
			}
		}
	})
}
