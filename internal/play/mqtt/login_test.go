package mqtt

import (
	"crypto/ed25519"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ledseq/ledseq/output"
)

func TestTakeLoginHidesThePassword(t *testing.T) {
	t.Setenv("LEDSEQ_MQTT_PASSWORD", "hunter2")
	login := TakeLogin()
	if _, isSet := os.LookupEnv("LEDSEQ_MQTT_PASSWORD"); isSet || login.password != "hunter2" {
		t.Errorf("it is still set: %v; it was read as %q", isSet, login.password)
	}
}

func TestPasswordGoesOnlyToTheNamedBroker(t *testing.T) {
	for _, c := range []struct {
		named, host string
		tls, want   bool
	}{
		{"", "127.0.0.1", false, true}, {"", "::1", false, true}, {"", "localhost", false, true},
		{"", "hub.test", true, false}, {"", "localhost.hub.test", false, false},
		{"hub.test", "HUB.test", false, true}, {"hub.test", "hub.test", true, true}, {"hub.test", "127.0.0.1", false, false},
		{"hub.test:1883", "hub.test", false, true}, {"hub.test:1884", "hub.test", false, false},
		{"mqtts://hub.test", "hub.test", true, true}, {"mqtts://hub.test", "hub.test", false, false},
		{"ssl://hub.test", "hub.test", false, false}, {"mqtt://[::1]:1883", "::1", false, true},
	} {
		password, err := Login{password: "hunter2", broker: c.named}.passwordFor(settings{host: c.host, port: 1883, tls: c.tls, user: "led"}, nil)
		if (password == "hunter2") != c.want || (err == nil) != c.want {
			t.Errorf("%+v: %q, %v", c, password, err)
		}
	}
}

func TestSuggestedBrokerIsTrusted(t *testing.T) {
	for want, to := range map[string]settings{
		"hub.test:1883":         {host: "hub.test", port: 1883},
		"mqtts://hub.test:8883": {host: "hub.test", port: 8883, tls: true},
		"[2001:db8::1]:1883":    {host: "2001:db8::1", port: 1883},
	} {
		if got := to.trustedAs(); got != want || !(Login{broker: got}).trusts(to) {
			t.Errorf("%+v is named as %s, want %s", to, got, want)
		}
	}
}

func TestPasswordFile(t *testing.T) {
	shows := t.TempDir()
	outside := filepath.Join(t.TempDir(), "password")
	inside := filepath.Join(shows, "notes", "password")
	for _, err := range []error{os.Mkdir(filepath.Dir(inside), 0o700), os.WriteFile(inside, []byte("x"), 0o600), os.WriteFile(outside, []byte(" hunter2\r\n"), 0o600)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	cases := map[string]string{outside: "", inside: "in the show's folder", "hunter2": "cannot be read", shows: "ordinary file"}
	if os.Symlink(inside, outside+".link") == nil {
		cases[outside+".link"] = "in the show's folder"
	}
	for path, want := range cases {
		password, err := Login{passwordFile: path}.passwordFor(settings{host: "::1", user: "led"}, []string{shows})
		if want == "" && password != " hunter2" || want != "" && (err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), path)) {
			t.Errorf("%s: %q, %v", path, password, err)
		}
	}
}

func TestRefusedLogin(t *testing.T) {
	inHouse(t, nil, func(h *house) {
		h.password = "right"
		h.login.password = "hunter2"
		h.play()
		h.wantIn(h.service().Problem, "it wants a login")
		h.save("rig.lua", rigWith(`user = "led"`))
		h.wantIn(h.service().Problem, `it refuses the user "led" or the password`)
		h.save("rig.lua", rigWith(`user = "led", host = "other.test"`))
		h.wantIn(h.service().Problem, "set LEDSEQ_MQTT_BROKER=other.test:1883")
		if len(h.logins) != 2 || strings.Contains(h.logged(), "hunter2") {
			t.Errorf("after %d logins, the log is\n%s", len(h.logins), h.logged())
		}
	})
}

// newCertificate writes one that signs itself, and its key.
func newCertificate(h *house, host string) (certificateFile, keyFile string) {
	public, private, err := ed25519.GenerateKey(nil)
	h.must(err)
	template := &x509.Certificate{SerialNumber: big.NewInt(1), DNSNames: []string{host}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(nil, template, template, public, private)
	h.must(err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	h.must(err)
	certificateFile = filepath.Join(h.TempDir(), "certificate")
	keyFile = filepath.Join(h.TempDir(), "key")
	h.must(os.WriteFile(certificateFile, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), 0o600))
	h.must(os.WriteFile(keyFile, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	return certificateFile, keyFile
}

func TestTLS(t *testing.T) {
	inHouse(t, []string{"rig.lua", rigWith(`host = "hub.test", user = "led", tls = true`)}, func(h *house) {
		certificate, key := newCertificate(h, "hub.test")
		pair, err := tls.LoadX509KeyPair(certificate, key)
		h.must(err)
		h.tls = &tls.Config{Certificates: []tls.Certificate{pair}, ClientAuth: tls.RequireAnyClientCert, SessionTicketsDisabled: true}
		h.password = "hunter2"
		h.login = Login{password: "hunter2", broker: "mqtts://hub.test:8883"}
		h.login.certificateFile, h.login.keyFile = newCertificate(h, "porch.test")
		h.login.caFile = h.login.certificateFile
		h.play()
		h.wait(10 * time.Second)
		h.wantIn(h.service().Problem, "unknown authority")
		h.login.caFile = certificate
		h.play()
		if service := h.service(); service.State != output.Working || len(h.logins) != 1 {
			t.Errorf("%+v after %d logins", service, len(h.logins))
		}
		h.wantRetained("availability", "online")
		h.save("rig.lua", rigWith(`host = "hub.test", user = "led", port = 8883`))
		h.wantIn(h.service().Problem, "add tls = true")
	})
}
