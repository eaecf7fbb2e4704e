package browser

func paths(s *studio) {
	s.write(`local count = 0
		layer { shader = function() count = count + 1; return 1, 0, 0 end }
		layer {
			frame = function() count = 0 end,
			shader = function() return 0, 0, 1 end,
			opacity = function() count = count + 1; return 1 end,
		}`)
	for _, row := range []string{"shader show.lua:2", "frame show.lua:4", "level show.lua:6"} {
		s.sees("#readings", row+"in order, ")
	}
	s.sees("#readings", "line 2 assigns to 'count'")
	s.sees("#readings", "1 functionwide")
	s.until("!$('#readings').textContent.includes('interpreted')")
	s.status("s.functions.map((f) => f.role).join() === 'shader,frame,shader,level' && s.shaders.length === 2")
}
