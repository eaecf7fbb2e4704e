package parts_test

import (
	"fmt"

	"github.com/ledseq/ledseq/parts"
)

// This frames two colours as the bytes that a chain of APA102s takes over SPI.
// Each LED gets a byte of three ones and a 5-bit gain, and then its blue, green and red.
func Example() {
	part, found := parts.Lookup("APA102")
	if !found {
		panic("there is no such part")
	}
	run := parts.Run{Part: part, Count: 2, Order: part.Order, Gain: part.Gain}

	// Light is the share of full red, green, blue and white, after any gamma.
	orange := [4]float64{1, 0.4, 0, 0}
	dimBlue := [4]float64{0, 0, 0.2, 0}
	const roundToNearest = 0.5
	words := []parts.Word{
		run.Word(&orange, roundToNearest),
		run.Word(&dimBlue, roundToNearest),
	}

	chain := parts.Chain{run}
	hz := chain.DefaultHz()
	frame := make([]byte, chain.FrameBytes(hz))
	chain.Encode(frame, hz, words)

	fmt.Printf("start: % x\n", frame[:4])
	fmt.Printf("LED 1: % x\n", frame[4:8])
	fmt.Printf("LED 2: % x\n", frame[8:12])
	fmt.Printf("end:   % x\n", frame[12:])
	// Output:
	// start: 00 00 00 00
	// LED 1: ff 00 66 ff
	// LED 2: ff 33 00 00
	// end:   00 00 00 00 00
}
