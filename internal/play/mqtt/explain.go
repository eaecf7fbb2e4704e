package mqtt

import (
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"syscall"

	"github.com/eclipse/paho.mqtt.golang/packets"
	"github.com/ledseq/ledseq/internal/text/hostname"
)

// The functions of this file word a failure for the status. They call the broker "it".

var errNoAnswer = errors.New("it does not answer; check that it is running, and that the network reaches it")

func isTimeout(err error) bool {
	network, isNetwork := errors.AsType[net.Error](err)
	return isNetwork && network.Timeout()
}

// reasonOf leaves out the addresses of a socket's error. Its own port changes with each attempt, which would make every
// failure a new one to log.
func reasonOf(err error) error {
	if operation, ok := errors.AsType[*net.OpError](err); ok {
		return operation.Err
	}
	return err
}

func explainDial(err error) error {
	switch lookup := hostname.Fault(err); {
	case lookup != nil:
		return lookup
	case isTimeout(err):
		return errNoAnswer
	case errors.Is(err, syscall.ECONNREFUSED):
		return errors.New("nothing listens there; start the broker, or check its host and port")
	}
	return fmt.Errorf("%w; check its host, and the network", reasonOf(err))
}

func explainHandshake(err error) error {
	invalid, isInvalid := errors.AsType[x509.CertificateInvalidError](err)
	wrongHost, isWrongHost := errors.AsType[x509.HostnameError](err)
	switch {
	case isTimeout(err):
		return errNoAnswer
	case errors.As(err, new(x509.UnknownAuthorityError)):
		return lastingFailure{errors.New("its certificate is signed by an unknown authority; set " + caVariable + " to that authority's certificate")}
	case isInvalid && invalid.Reason == x509.Expired:
		return lastingFailure{errors.New("its certificate has expired, or is not valid yet; check this machine's clock, or renew it")}
	case isWrongHost:
		return lastingFailure{fmt.Errorf("%.200s; give the host that the certificate names", wrongHost.Error())}
	}
	return lastingFailure{fmt.Errorf("TLS failed (%w); check that its port is one for TLS, and whether it wants a client certificate", reasonOf(err))}
}

// explainLogin returns nil for nil.
func (s *session) explainLogin(err error) error {
	isDenied := errors.Is(err, packets.ErrorRefusedNotAuthorised) || errors.Is(err, packets.ErrorRefusedBadUsernameOrPassword)
	switch {
	case err == nil:
		return nil
	case isDenied && s.user == "":
		return lastingFailure{errors.New("it wants a login; give user = in the rig's mqtt, and set " + passwordVariable)}
	case isDenied && s.password == "":
		return lastingFailure{fmt.Errorf("it refuses the user %q, who has no password; set %s", s.user, passwordVariable)}
	case isDenied:
		return lastingFailure{fmt.Errorf("it refuses the user %q or the password; check both", s.user)}
	case isTimeout(err):
		return errNoAnswer
	case !errors.Is(err, packets.ErrorNetworkError):
		return lastingFailure{fmt.Errorf("it refuses the connection (%w); see its log", err)}
	case s.tls:
		return fmt.Errorf("it ends the connection at the login; see its log, and if it wants a client certificate set %s and %s", certificateVariable, keyVariable)
	}
	return errors.New("it ends the connection at the login; check that its port is one for MQTT, and whether it needs tls = true")
}

// explainLoss words the failure of a connection that was working. It returns nil for nil.
func explainLoss(err error) error {
	switch {
	case err == nil:
		return nil
	case isTimeout(err) || strings.Contains(err.Error(), "pingresp") || strings.Contains(err.Error(), "timeout"): // paho's have no type
		return errNoAnswer
	case errors.Is(err, io.EOF):
		return errors.New("it has closed the connection")
	}
	return fmt.Errorf("the connection is lost: %w", reasonOf(err))
}
