package doctor

import (
	"fmt"
	"net"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/mqtt"
)

// serviceLoginFile has the service's variables for a broker. Only root can read it.
const serviceLoginFile = "/etc/default/ledseq-mqtt"

// addMQTT checks the environment's login against the rig's broker, if it has one. It does not try the broker.
func (r *Report) addMQTT(s *system, rig *loader.Stage, login mqtt.Login) {
	if rig == nil || rig.Rig.Patch.MQTT == nil {
		return
	}
	broker := rig.Rig.Patch.MQTT
	add := func(v verdict) {
		v.finding = fmt.Sprintf("%s: %s", net.JoinHostPort(broker.Host, strconv.Itoa(int(broker.Port))), v.finding)
		r.add("mqtt", "", v)
	}
	problems := login.Check(broker, []string{filepath.Dir(rig.RigPath)})
	for _, problem := range problems {
		add(failureOf(problem))
	}
	_, noServiceLogin := s.stat(serviceLoginFile)
	switch {
	case len(problems) > 0:
	case login == mqtt.Login{} && noServiceLogin == nil:
		add(Skipped.finding("the service's login is in %s, and not in this environment", serviceLoginFile).
			withCure("to check that, run sudo sh -c 'set -a; . %s; ledseq doctor RIG'", serviceLoginFile))
	case broker.User == "" && login.HasPassword():
		add(Warned.finding("a password is set, and is not sent, since the rig names no user").withCure("give user = in the rig's mqtt"))
	case broker.User != "" && !login.HasPassword():
		add(Warned.finding("the user %q has no password", broker.User).withCure("if the broker wants one, set LEDSEQ_MQTT_PASSWORD and LEDSEQ_MQTT_BROKER"))
	default:
		add(Passed.finding("the environment fits the rig; the broker itself was not tried"))
	}
}

// failureOf parts an error from the cure that follows its last semicolon.
func failureOf(err error) verdict {
	text := err.Error()
	cut := strings.LastIndex(text, "; ")
	if cut < 0 {
		return Failed.finding("%s", text)
	}
	return Failed.finding("%s", text[:cut]).withCure("%s", text[cut+len("; "):])
}
