package mqtt

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ledseq/ledseq/internal/lua/sandbox"
	"github.com/ledseq/ledseq/internal/model/wiring"
)

// The variables of the environment.
const (
	passwordVariable     = "LEDSEQ_MQTT_PASSWORD"
	passwordFileVariable = "LEDSEQ_MQTT_PASSWORD_FILE"
	brokerVariable       = "LEDSEQ_MQTT_BROKER"
	caVariable           = "LEDSEQ_MQTT_CA"
	certificateVariable  = "LEDSEQ_MQTT_CERT"
	keyVariable          = "LEDSEQ_MQTT_KEY"
)

const (
	maxPasswordBytes = 65535 // all that MQTT has room for
	maxFileBytes     = 1 << 20
)

// Login is what the environment says of the broker. It has all that is secret or trusted, since whoever can use the
// studio can change the rig.
type Login struct {
	password, passwordFile string
	broker                 string // the only one that is given the password
	caFile                 string
	certificateFile        string
	keyFile                string
}

// TakeLogin reads the environment, and removes the password from it so that no other program inherits that.
func TakeLogin() Login {
	login := Login{
		password: os.Getenv(passwordVariable), passwordFile: os.Getenv(passwordFileVariable), broker: os.Getenv(brokerVariable),
		caFile: os.Getenv(caVariable), certificateFile: os.Getenv(certificateVariable), keyFile: os.Getenv(keyVariable),
	}
	_ = os.Unsetenv(passwordVariable) // it fails only for a name that is not valid
	return login
}

// HasPassword reports whether the environment gives a password, or a file of one.
func (l Login) HasPassword() bool { return l.password != "" || l.passwordFile != "" }

// Check returns what would keep a client from even trying a broker. It reads the environment's files, and uses no network.
// Each error has its cure after its last semicolon. folders are as in [Options].
func (l Login) Check(broker *wiring.MQTT, folders []string) (problems []error) {
	if _, err := l.tlsConfig(settingsOf(broker), folders); err != nil {
		problems = append(problems, err)
	}
	if _, err := l.passwordFor(settingsOf(broker), folders); err != nil {
		problems = append(problems, err)
	}
	return problems
}

// passwordFor returns the password to send to a broker, which is "" for none. folders are as in [Options].
func (l Login) passwordFor(to settings, folders []string) (string, error) {
	switch {
	case to.user == "" || !l.HasPassword():
		return "", nil
	case l.password != "" && l.passwordFile != "":
		return "", fmt.Errorf("both %s and %s are set; keep one", passwordVariable, passwordFileVariable)
	case !l.trusts(to):
		return "", fmt.Errorf("%s does not name it, so it is not given the password; if the rig is right, set %[1]s=%s", brokerVariable, to.trustedAs())
	}
	password := l.password
	if l.passwordFile != "" {
		contents, err := readNamedFile(passwordFileVariable, l.passwordFile, folders)
		if err != nil {
			return "", err
		}
		password = strings.TrimRight(strings.TrimPrefix(string(contents), "\ufeff"), "\r\n")
	}
	if password == "" || len(password) > maxPasswordBytes {
		return "", fmt.Errorf("the password is empty, or over %d bytes; give just the password", maxPasswordBytes)
	}
	return password, nil
}

// trustedAs returns the value of LEDSEQ_MQTT_BROKER that names just this broker.
func (s settings) trustedAs() string {
	address := url.URL{Scheme: "mqtt", Host: s.address()}
	if s.tls {
		address.Scheme = "mqtts"
	}
	return strings.TrimPrefix(address.String(), "mqtt://")
}

// trusts reports whether a broker may have the password. With no broker named, only one on this machine may. A named one
// is [mqtt:// or mqtts://]HOST[:PORT], and mqtts asks for TLS.
func (l Login) trusts(to settings) bool {
	if l.broker == "" {
		address, err := netip.ParseAddr(to.host)
		return to.host == "localhost" || err == nil && address.IsLoopback()
	}
	text := l.broker
	if !strings.Contains(text, "://") {
		text = "mqtt://" + text
	}
	named, err := url.Parse(text)
	if err != nil || !strings.EqualFold(named.Hostname(), to.host) {
		return false
	}
	isPort := named.Port() == "" || named.Port() == strconv.Itoa(int(to.port))
	return isPort && (named.Scheme == "mqtt" || named.Scheme == "mqtts" && to.tls)
}

// tlsConfig returns nil for a broker with no TLS.
func (l Login) tlsConfig(to settings, folders []string) (*tls.Config, error) {
	if !to.tls {
		if l.caFile != "" || l.certificateFile != "" {
			return nil, fmt.Errorf("%s or %s is set, and the rig's mqtt has no TLS; add tls = true", caVariable, certificateVariable)
		}
		return nil, nil
	}
	config := &tls.Config{ServerName: to.host, MinVersion: tls.VersionTLS12}
	if l.caFile != "" {
		authority, err := readNamedFile(caVariable, l.caFile, folders)
		if err != nil {
			return nil, err
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(authority) {
			return nil, fmt.Errorf("the file of %s has no certificate; give one in PEM form", caVariable)
		}
	}
	if l.certificateFile != "" || l.keyFile != "" {
		own, err := l.clientCertificate(folders)
		if err != nil {
			return nil, err
		}
		config.Certificates = []tls.Certificate{own}
	}
	return config, nil
}

func (l Login) clientCertificate(folders []string) (own tls.Certificate, err error) {
	if l.certificateFile == "" || l.keyFile == "" {
		return own, fmt.Errorf("only one of %s and %s is set; set both", certificateVariable, keyVariable)
	}
	certificate, err := readNamedFile(certificateVariable, l.certificateFile, nil)
	if err != nil {
		return own, err
	}
	key, err := readNamedFile(keyVariable, l.keyFile, folders)
	if err != nil {
		return own, err
	}
	if own, err = tls.X509KeyPair(certificate, key); err != nil {
		return own, fmt.Errorf("%s and %s are not a pair (%w); give both in PEM form, with no passphrase", certificateVariable, keyVariable, err)
	}
	return own, nil
}

// readNamedFile reads the file that a variable names, unless it is within one of some folders. No error has its path, in case
// the variable was given the password itself.
func readNamedFile(variable, path string, folders []string) (contents []byte, err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
	case !info.Mode().IsRegular() || info.Size() > maxFileBytes:
		err = errors.New("it is not a small, ordinary file")
	case isWithin(path, folders):
		return nil, fmt.Errorf("the file of %s is in the show's folder, which the studio can read and change; move it out", variable)
	default:
		contents, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, fmt.Errorf("the file of %s cannot be read: %w; check its path and permissions", variable, sandbox.Reason(err))
	}
	return contents, nil
}

// isWithin reports whether a file, with its links followed, lies anywhere under one of some folders.
func isWithin(path string, folders []string) bool {
	path, _ = filepath.Abs(path)          // it has been found, so it has a place
	path, _ = filepath.EvalSymlinks(path) // the same
	for ; path != filepath.Dir(path); path = filepath.Dir(path) {
		parent, err := os.Stat(filepath.Dir(path))
		for _, folder := range folders {
			if info, folderErr := os.Stat(folder); err == nil && folderErr == nil && os.SameFile(info, parent) {
				return true
			}
		}
	}
	return false
}
