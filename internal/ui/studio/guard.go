package studio

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
)

var safetyHeaders = map[string]string{
	"Content-Security-Policy":      "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
	"X-Content-Type-Options":       "nosniff",
	"X-Frame-Options":              "DENY",
	"Cross-Origin-Resource-Policy": "same-origin",
	"Referrer-Policy":              "same-origin",
	"Cache-Control":                "no-store",
}

// guard decides who is answered.
type guard struct {
	address   *net.TCPAddr
	token     string // "" if none is needed
	generated bool
	machine   string
	names     []string // that a Host may be, beside loopback and the connection's own address
	given     []string // those from the command line, which an Origin may be too
}

func newGuard(address *net.TCPAddr, options Options) *guard {
	g := &guard{address: address, token: options.Token}
	for _, host := range options.Hosts {
		g.names = append(g.names, hostName(host))
		g.given = append(g.given, strings.ToLower(host))
	}
	if name := hostName(options.Address); net.ParseIP(name) == nil {
		g.names = append(g.names, name)
	}
	if address.IP.IsLoopback() {
		return g
	}
	g.generated = g.token == ""
	if g.generated {
		g.token = rand.Text()
	}
	if name, err := os.Hostname(); err == nil {
		g.machine = hostName(name)
		short, _, _ := strings.Cut(g.machine, ".")
		g.names = append(g.names, g.machine, short, short+".local")
	}
	return g
}

func (g *guard) url() string {
	host := g.address.IP.String()
	if g.address.IP.IsUnspecified() {
		host = outwardHost(cmp.Or(g.machine, "localhost"))
	}
	page := url.URL{Scheme: "http", Host: net.JoinHostPort(host, strconv.Itoa(g.address.Port)), Path: "/"}
	if g.generated {
		page.RawQuery = "token=" + g.token
	}
	return page.String()
}

// hostName takes off the port, and what else does not tell names apart.
func hostName(host string) string {
	return strings.TrimSuffix(strings.ToLower((&url.URL{Host: host}).Hostname()), ".")
}

// ownHost keeps out a page whose own name has been pointed at this machine.
func (g *guard) ownHost(r *http.Request) bool {
	name := hostName(r.Host)
	if ip, err := netip.ParseAddr(name); err == nil {
		local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		if ip.IsLoopback() || local != nil && local.IP.Equal(ip.AsSlice()) {
			return true
		}
	}
	return name == "localhost" || name != "" && slices.Contains(g.names, name)
}

// ownOrigin takes a page on another port of this machine as foreign too.
func (g *guard) ownOrigin(r *http.Request) bool {
	for _, origin := range r.Header.Values("Origin") {
		scheme, host, _ := strings.Cut(strings.ToLower(origin), "://")
		if scheme != "http" && scheme != "https" || !strings.EqualFold(host, r.Host) && !slices.Contains(g.given, host) {
			return false
		}
	}
	return true
}

// same takes a time that tells nothing of either text, not even its length.
func same(a, b string) bool {
	first, second := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(first[:], second[:]) == 1
}

// cookie is named for the port, since a browser shares cookies between ports.
func (g *guard) cookie() *http.Cookie {
	return &http.Cookie{
		Name: fmt.Sprint("ledseq-", g.address.Port), Value: fmt.Sprintf("%x", sha256.Sum256([]byte("cookie "+g.token))),
		Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode, MaxAge: 30 * 24 * 3600,
	}
}

func (g *guard) hasToken(r *http.Request) bool {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return same(token, g.token)
	}
	wanted := g.cookie()
	return slices.ContainsFunc(r.CookiesNamed(wanted.Name), func(c *http.Cookie) bool { return same(c.Value, wanted.Value) })
}

// turnAway refuses a stranger, who does not keep the connection for long, even by holding back a body.
func turnAway(w http.ResponseWriter, err error) {
	w.Header().Set("Connection", "close")
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(headerTime)) // or else requestTime holds
	refuse(w, err)
}

func (g *guard) wrap(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range safetyHeaders {
			w.Header().Set(name, value)
		}
		// A token has no spaces, so one in a query was typed as +.
		query := r.URL.Query()
		offered := strings.ReplaceAll(query.Get("token"), " ", "+")
		switch {
		case !g.ownHost(r):
			turnAway(w, refusalf(http.StatusForbidden, "%.100q is not a name of this server; use its address, or start it with --host NAME", r.Host))
		case !g.ownOrigin(r):
			turnAway(w, refusalf(http.StatusForbidden, "the request comes from another site, %.100q; use the studio's own page", r.Header.Get("Origin")))
		case g.token != "" && r.Method == http.MethodGet && same(offered, g.token):
			query.Del("token")
			http.SetCookie(w, g.cookie())
			http.Redirect(w, r, (&url.URL{Path: path.Clean("/" + r.URL.Path), RawQuery: query.Encode()}).String(), http.StatusSeeOther)
		case g.token != "" && !g.hasToken(r):
			w.Header().Set("WWW-Authenticate", "Bearer")
			turnAway(w, refusalf(http.StatusUnauthorized, "the token is missing or wrong; open /?token=TOKEN, or give ctl --token"))
		case slices.Contains(strings.Split(r.URL.Path, "/"), ".."):
			refuse(w, refusalf(http.StatusForbidden, "the path has .. in it; name a file inside the show's folder"))
		default:
			next.ServeHTTP(w, r)
		}
	})
}
