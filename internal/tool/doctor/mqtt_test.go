package doctor

import (
	"path/filepath"
	"testing"
)

func TestMQTT(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	type variables = map[string]string
	for _, c := range []struct {
		changes    files
		set        variables
		keys, want string
	}{
		{nil, nil, "", `ok mqtt hub.test:1883: .*not tried`},
		{nil, variables{"PASSWORD": "x", "BROKER": "hub.test"}, `user = "led"`, `ok mqtt`},
		{nil, variables{"PASSWORD": "x"}, `user = "led"`, `fail mqtt .*not given the password cure: .*BROKER=hub.test:1883`},
		{nil, variables{"PASSWORD": "x"}, "", `warn mqtt .*names no user`},
		{nil, nil, `user = "led"`, `warn mqtt .*has no password`},
		{nil, variables{"PASSWORD_FILE": missing, "BROKER": "hub.test"}, `user = "led"`, `fail mqtt .*PASSWORD_FILE cannot be read`},
		{nil, variables{"CA": missing}, "tls = true", `fail mqtt .*CA cannot be read`},
		{files{"etc/default/ledseq-mqtt": "-"}, nil, `user = "led"`, `skip mqtt .*service's login`},
	} {
		for _, name := range []string{"PASSWORD", "PASSWORD_FILE", "BROKER", "CA", "CERT", "KEY"} {
			t.Setenv("LEDSEQ_MQTT_"+name, c.set[name])
		}
		expect(t, fakeRoot(c.changes), `fixture { layout = strip(1) } mqtt { host = "hub.test", `+c.keys+" }", c.want)
	}
}
