package browser

import (
	"os"
	"path/filepath"
)

func warnings(s *studio) {
	const hot = `fixture { layout = strip(3), part = "NOM68S72IC", gain = 10 }`
	s.visit("about:blank")
	s.stop()
	must(s.T, os.WriteFile(filepath.Join(filepath.Dir(s.file), "rig.lua"), []byte(hot), 0o600))
	s.serve(s.T, "127.0.0.1:0")
	s.visit(s.url)
	s.sees("#readings", "rig.lua:1: gain 10 is above what the datasheet of NOM68S72IC advises for heat; use 9 or less")
}
