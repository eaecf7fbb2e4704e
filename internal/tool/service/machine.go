package service

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/ledseq/ledseq/internal/compute/mdns"
)

// answerTimeout is how long a service that has started may take to give its page.
const answerTimeout = 10 * time.Second

// ThisMachine returns the system that this program is installed on, if it is one that can be set up.
func ThisMachine(say func(line string)) (System, error) {
	if _, err := exec.LookPath("systemctl"); err != nil || runtime.GOOS != "linux" {
		return System{}, errors.New("setup is for a Linux with systemd; here, serve the page with 'ledseq run FOLDER --listen :8750'")
	} else if os.Geteuid() != 0 {
		return System{}, errors.New("this needs root; run 'sudo ledseq setup'")
	}
	program, err := os.Executable()
	return System{Root: "/", Prefix: filepath.Dir(filepath.Dir(program)), Run: runner(say), Answers: answers, Say: say}, err
}

// runner returns a [System.Run] that passes on what a program prints when it succeeds.
func runner(say func(line string)) func(context.Context, string, ...string) error {
	return func(ctx context.Context, program string, arguments ...string) error {
		printed, err := exec.CommandContext(ctx, program, arguments...).CombinedOutput()
		if err != nil {
			return fmt.Errorf("%s %s: %w: %s", program, strings.Join(arguments, " "), err, strings.Join(strings.Fields(string(printed)), " "))
		}
		for line := range strings.Lines(string(printed)) {
			say(strings.TrimSpace(line))
		}
		return nil
	}
}

// answers asks for the page. It uses no proxy and follows no redirect, so the token goes only to the service.
func answers(ctx context.Context, access Access) bool {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+access.LocalAddress()+"/", nil)
	if err != nil {
		return false
	}
	request.Header.Set("Authorization", "Bearer "+access.Token)
	response, err := (&http.Transport{DialContext: mdns.DialContext, DisableKeepAlives: true}).RoundTrip(request)
	return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusOK
}
