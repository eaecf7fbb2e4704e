package main

import (
	"errors"
	"fmt"
	"net/netip"
	"time"

	"github.com/ledseq/ledseq/internal/text/fault"
	"github.com/ledseq/ledseq/internal/text/hostname"
	"github.com/ledseq/ledseq/internal/text/timefmt"
	"github.com/ledseq/ledseq/internal/tool/discover"
	"github.com/spf13/cobra"
)

// The bounds of --wait, in seconds.
const (
	minWait = 0.1
	maxWait = 600
)

func discoverCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "discover [HOST...]", Short: "List the WLED, Falcon Player and Art-Net devices that answer, as a rig", Args: checkHosts,
		Example: `  ledseq discover                        on every network
  ledseq discover > found.lua            keep the rig
  ledseq discover --interface eth0 --wait 10
  ledseq discover wled.local 192.0.2.20  only these, even beyond a router`,
	}
	options := discover.Options{Wait: 3 * time.Second}
	asJSON := command.Flags().Bool("json", false, "report in JSON")
	command.Flags().StringVar(&options.Interface, "interface", "", "ask only on the network with this `NAME` or address")
	command.Flags().Func("wait", "wait this `TIME` for answers (default 3s)", func(text string) error {
		seconds, ok := timefmt.Parse(text)
		if !ok || seconds < minWait || seconds > maxWait {
			return fmt.Errorf("give seconds, from %v to %v", minWait, maxWait)
		}
		options.Wait = time.Duration(seconds * float64(time.Second))
		return nil
	})
	command.RunE = func(command *cobra.Command, hosts []string) error {
		if len(hosts) > 0 && options.Interface != "" {
			return usageError{errors.New("hosts are asked by whichever network leads to them; leave out --interface, or the hosts")}
		}
		options.Hosts = hosts
		report, err := discover.Run(command.Context(), options)
		if err != nil {
			return err
		}
		return printDiscovery(report, *asJSON, len(hosts) > 0)
	}
	return command
}

// checkHosts refuses an argument that is not the IPv4 address or the name of one device.
func checkHosts(_ *cobra.Command, hosts []string) error {
	for _, host := range hosts {
		address, err := netip.ParseAddr(host)
		isOneDevice := address.Is4() && (address.IsGlobalUnicast() || address.IsLinkLocalUnicast() || address.IsLoopback())
		if err == nil && !isOneDevice || err != nil && !hostname.IsValid(host) {
			return fmt.Errorf("%s is not a host; give just one device's IPv4 address or name, such as 192.168.1.50 or wled.local", fault.Quote(host))
		}
	}
	return nil
}

// printDiscovery prints a report. It fails if no device has answered.
func printDiscovery(report discover.Report, asJSON, hasHosts bool) error {
	if asJSON {
		if err := printJSON(report); err != nil {
			return err
		}
	} else {
		fmt.Print(report.Rig)
		for _, warning := range report.Warnings {
			printLine("warning: " + warning)
		}
	}
	switch {
	case len(report.Devices) > 0:
		return nil
	case hasHosts:
		return errors.New("no device answered; check that each is on, and its address")
	}
	return errors.New("no device answered; check that they are on and on this network, wait longer with --wait, or give their addresses")
}
