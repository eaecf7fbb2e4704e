package script

import (
	"net/netip"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/options"
)

// readListen reads the keys listen and port of a word that takes packets. It is on loopback unless told.
func readListen(given options.Table, defaultPort uint16) netip.AddrPort {
	host, err := netip.ParseAddr(strings.Replace(given.Text("listen", "localhost"), "localhost", "127.0.0.1", 1))
	if err != nil || host.IsMulticast() {
		given.Wrong("listen", `give just one of this machine's addresses, or "0.0.0.0" for all, and any port as port =`)
	}
	return netip.AddrPortFrom(host, uint16(given.Number("port", float64(defaultPort), wholeRange(1, 65535))))
}
