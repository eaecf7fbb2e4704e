package script

import (
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ledseq/ledseq/internal/lua/options"
	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/model/command"
	"github.com/ledseq/ledseq/internal/model/wiring"
	"github.com/ledseq/ledseq/internal/text/hostname"
	"github.com/ledseq/ledseq/internal/text/spell"
	lua "github.com/yuin/gopher-lua"
)

// These limits are in characters.
const (
	maxMQTTNameLength = 60
	maxMQTTTextLength = 250 // of a host, a user or a prefix
)

const mqttPasswordCure = "take it out, since the studio shows the rig, and set LEDSEQ_MQTT_PASSWORD in ledseq's environment"

// mqttWord implements mqtt { ... }, which declares the rig's MQTT broker. No fault quotes what may be a password.
func (l *rigLoader) mqttWord(L *lua.LState) int {
	table, _ := L.Get(1).(*lua.LTable)
	passwords := l.extractKeys(table, isPasswordKey)
	given := options.Read(l.VM, "mqtt", "host", "port", "name", "user", "tls", "discovery", "commands")
	if len(passwords) > 0 {
		given.Fail(passwords[0].String(), "a rig cannot hold a password", mqttPasswordCure)
	}
	if other := l.patch.MQTT; other != nil {
		given.Fail("", fmt.Sprintf("the rig has an mqtt already, on line %d", other.Pos.Line), "keep one")
	}
	broker := &wiring.MQTT{
		Pos: given.Pos, Host: readBrokerHost(given), TLS: given.Bool("tls", false), User: given.Text("user", ""),
		Name: given.Text("name", "ledseq"), Discovery: readDiscoveryPrefix(given), Commands: readBrokerCommands(given),
	}
	defaultPort := 1883.0
	if broker.TLS {
		defaultPort = 8883
	}
	broker.Port = uint16(given.Number("port", defaultPort, wholeRange(1, 65535)))
	if !isPlainText(broker.Name, maxMQTTNameLength) || strings.ContainsAny(broker.Name, "/+#") {
		given.Wrong("name", `give 1 to 60 characters, as in "porch", with none of / + # and no space at either end`)
	}
	if given.Has("user") && !isPlainText(broker.User, maxMQTTTextLength) {
		given.Wrong("user", "give the name that the broker knows, or leave it out")
	}
	l.patch.MQTT = broker
	return 0
}

func isPasswordKey(key lua.LValue) bool {
	name, _ := key.(lua.LString)
	return slices.Contains([]string{"password", "passwd", "pass", "pwd"}, strings.ToLower(string(name)))
}

// isPlainText reports whether text has 1 to maxLength characters that can all be printed, and no space at either end.
// A broker drops a client that sends it any other kind of character.
func isPlainText(text string, maxLength int) bool {
	if text == "" || !utf8.ValidString(text) || utf8.RuneCountInString(text) > maxLength {
		return false
	}
	return strings.TrimSpace(text) == text && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) })
}

func readBrokerHost(given options.Table) string {
	host := given.Text("host", "127.0.0.1")
	if strings.Contains(host, "@") {
		given.Fail("host", "the host has a login in it", "give just its address or name, any user as user =, and the password as LEDSEQ_MQTT_PASSWORD in ledseq's environment")
	}
	address, err := netip.ParseAddr(host)
	isAddress := err == nil && !address.IsUnspecified() && !address.IsMulticast()
	if len(host) > maxMQTTTextLength || !isAddress && !hostname.IsValid(host) {
		given.Wrong("host", `give just an address or a name, such as "homeassistant.local", any port as port =, and tls = true for TLS`)
	}
	return host
}

// readDiscoveryPrefix returns "" if discovery is turned off.
func readDiscoveryPrefix(given options.Table) string {
	const usual = "homeassistant"
	switch given.Get("discovery") {
	case lua.LFalse:
		return ""
	case lua.LTrue:
		return usual
	}
	prefix := given.Text("discovery", usual)
	levels := strings.Split(prefix, "/")
	if !isPlainText(prefix, maxMQTTTextLength) || strings.ContainsAny(prefix, "+#$") || slices.Contains(levels, "") {
		given.Wrong("discovery", `give Home Assistant's prefix, as in "homeassistant", with none of + # $ and no / at either end; or false`)
	}
	return prefix
}

// readBrokerCommands returns the verbs that a broker may give. Unless the rig says so, those do not change a file.
func readBrokerCommands(given options.Table) (verbs []string) {
	all := slices.Sorted(maps.Keys(command.Forms))
	switch given.Get("commands") {
	case lua.LNil:
		return slices.DeleteFunc(all, func(verb string) bool { return verb == "save-preset" || verb == "delete-preset" })
	case lua.LTrue:
		return all
	case lua.LFalse:
		return nil
	}
	list, isTable := given.Get("commands").(*lua.LTable)
	if !isTable || options.HasKeys(list) || list.MaxN() > maxControls {
		given.Wrong("commands", `list verbs, as in { "level", "blackout" }; or give true for all, or false for none`)
	}
	for _, item := range options.List(list) {
		verb, _ := item.(lua.LString)
		if !slices.Contains(all, string(verb)) {
			given.Fail("commands", "there is no command "+sandbox.Describe(item), spell.Cure(string(verb), all))
		}
		verbs = append(verbs, string(verb))
	}
	slices.Sort(verbs)
	return slices.Compact(verbs)
}
