package doctor

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ledseq/ledseq/internal/play/loader"
	"github.com/ledseq/ledseq/internal/play/mqtt"
)

const (
	model, configTxt, cmdline = "proc/device-tree/model", "boot/firmware/config.txt", "boot/firmware/cmdline.txt"
	bufsiz, status, flags     = "sys/module/spidev/parameters/bufsiz", "proc/self/status", "sys/devices/platform/soc/soc:firmware/get_throttled"

	three, zero2 = "Raspberry Pi 3 Model B Plus Rev 1.3\x00", "Raspberry Pi Zero 2 W Rev 1.0\x00"
	five         = "Raspberry Pi 5 Model B Rev 1.0\x00"
	noGroups     = "Uid:\t1000\t1000\t1000\t1000\nGid:\t1000\t1000\t1000\t1000\nGroups:\t4 20"
)

// files changes a working Pi 4. An empty file is taken away.
type files = map[string]string

func fakeRoot(changes files) fstest.MapFS {
	all := files{
		model: "Raspberry Pi 4 Model B Rev 1.4\x00", "proc/cpuinfo": "Revision\t: c03114\nSerial\t\t: 10000000abcd1234\n",
		configTxt: "dtparam=spi=on\ncore_freq=500\ncore_freq_min=500\n", cmdline: "console=tty1 rootwait\n", "proc/cmdline": "console=tty1 rootwait\n",
		"dev/spidev0.0": "-", bufsiz: "4096\n", flags: "0\n", status: noGroups + " 999\n",
		"etc/passwd": "root:x:0:0::/root:/bin/sh\nada:x:1000:1000::/home/ada:/bin/sh\n", "etc/group": "root:x:0:\nspi:x:999:bob\n",
	}
	maps.Copy(all, changes)
	root := fstest.MapFS{}
	for name, text := range all {
		if text != "" {
			root[name] = &fstest.MapFile{Data: []byte(text), Mode: 0o660, Sys: owner{"0", "999"}}
		}
	}
	return root
}

func strip(part, count, port string) string {
	return `fixture { part = "` + part + `", layout = strip(` + count + `), output = spi { port = "/dev/spidev` + port + `" } } `
}

// node is a property of a bus in the running system's device tree.
func node(bus, property string) string {
	return "sys/class/spi_master/spi" + bus + "/of_node/" + property
}

// expect matches a pattern against the report, with each cure on its check's line.
func expect(t *testing.T, root fs.FS, lua, want string) {
	t.Helper()
	var rig *loader.Stage
	var err error
	if lua != "" {
		file := filepath.Join(t.TempDir(), "rig.lua")
		if err := os.WriteFile(file, []byte(lua), 0o666); err != nil {
			t.Fatal(err)
		}
		rig, err = loader.Source{Rig: file}.LoadRig()
	}
	var out strings.Builder
	report := Examine(root, rig, err, Microphone{}, mqtt.TakeLogin())
	report.WriteText(&out)
	text := regexp.MustCompile(`\n? +`).ReplaceAllString(out.String(), " ")
	if !regexp.MustCompile("(?m)^"+want).MatchString(text) || report.OK == strings.Contains(text, "\nfail") {
		t.Errorf("want %s, got %v and\n%s", want, report.OK, text)
	}
}

func TestChecks(t *testing.T) {
	short, long := strip("NOM59S13ICSV", "330", "0.0"), strip("NOM59S13ICSV", "331", "0.0") // 12 bytes each, and 128
	on := func(port string) string { return strip("NOM59S13ICSV", "9", port) }
	for _, c := range []struct {
		changes   files
		rig, want string
	}{
		{nil, short, `\A((ok|skip) .*\n)+\z`},
		{files{model: "", configTxt: "", "dev/spidev0.0": ""}, short, `warn board this is no Raspberry Pi.*\nfail spi .*run this on the Pi`},
		{files{model: "Raspberry Pi 9 Model B"}, short, `warn board (.*\n)+skip clock`},
		{files{model: "", "proc/cpuinfo": "Model\t: Raspberry Pi 400 Rev 1.0"}, short, `ok board Raspberry Pi 400`},
		{files{configTxt: ""}, short, `warn board .*cannot be read(.*\n)+warn clock`},

		{files{"dev/spidev0.0": ""}, short, `fail spi .*config.txt:1 asks for it cure: reboot`},
		{files{"dev/spidev0.0": "", configTxt: "dtparam=audio=on,spi"}, "", `fail spi .*cure: reboot`},
		{files{"dev/spidev0.0": "", configTxt: "dtparam=spi=on\ndtparam=spi=off"}, "", `fail spi .*not enabled cure: .*dtparam=spi=on`},
		{files{"dev/spidev0.0": "", configTxt: "", "boot/config.txt": "#dtparam=spi=on"}, "", `fail spi .*dtparam=spi=on to the end of /boot/config.txt`},
		{files{"dev/spidev0.0": "", configTxt: "[cm4]\ndtparam=spi=on"}, "", `fail spi .*:2 asks for it, but under a filter`},
		{files{configTxt: "dtoverlay=spi3-1cs,cs0_pin=5"}, on("3.0"), `fail spi .*cure: reboot`},
		{files{configTxt: "dtoverlay=spi3-1cs"}, on("3.1"), `fail spi .*dtoverlay=spi3-2cs to`},
		{files{model: five}, on("5.0"), `fail spi .*dtoverlay=spi5-1cs-pi5 (.*\n)+ok pins .*14 and 15`},
		{files{model: zero2}, on("3.0"), `fail spi .*no bus 3`},
		{nil, on("0.2"), `fail spi .*no chip select 2`},

		{files{status: noGroups}, "", `fail access .*sudo usermod -aG spi ada`},
		{files{status: noGroups, "etc/group": "spi:x:999:bob,ada"}, "", `fail access .*log out`},
		{files{status: "Uid:\t0\t0\nGid:\t0\t0"}, "", `ok access .*root may`},

		{nil, "", `ok bufsiz .*about 330 `},
		{nil, long, `fail bufsiz .*4100 bytes.*add spidev.bufsiz=65536 to the end of the one line of /boot/firmware/cmdline.txt`},
		{nil, strip("APA102", "5000", "0.0"), `ok bufsiz .*split`},
		{files{bufsiz: "4100"}, long, `fail bufsiz .*round`},
		{files{bufsiz: "5000"}, strip("APA102", "5000", "0.0"), `ok bufsiz .*split`},
		{files{bufsiz: "65536"}, long, `ok bufsiz`},
		{files{cmdline: "rootwait spidev.bufsiz=8192\r\n"}, long, `fail bufsiz .*cure: reboot$`},
		{files{cmdline: "spidev.bufsiz=8192", "proc/cmdline": "spidev.bufsiz=8192"}, long, `fail bufsiz .*modprobe.d`},
		{files{cmdline: "spidev.bufsiz=8192 spidev.bufsiz=64k"}, long, `fail bufsiz .*64k cure: change that`},
		{files{cmdline: "rootwait spidev.bufsize=65536"}, long, `fail bufsiz .*misspelt`},
		{files{cmdline: "rootwait spidev.buffsize=65536"}, "", `warn bufsiz .*misspelt`},
		{files{cmdline: "rootwait,spidev.bufsiz=65536"}, long, `fail bufsiz .*no comma`},
		{files{cmdline: "rootwait\nspidev.bufsiz=65536"}, long, `fail bufsiz .*cmdline.txt:2 .*first line`},
		{files{configTxt: "cmdline=other.txt"}, long, `fail bufsiz .*/boot/firmware/other.txt`},

		{files{model: three}, on("1.0"), `fail dma .*spidev0.0`},
		{nil, on("1.0"), `fail dma .*move them to /dev/spidev0.0`},
		{nil, on("3.0") + on("4.0") + on("5.0") + on("6.0"), `(fail dma .*no DMA on this model.*spidev0.0(.*\n)+){4}`},
		{nil, short, `ok dma .*on this model`},
		{files{node("0", "dmas"): "-"}, short, `ok dma .*device tree gives it DMA`},
		{files{node("6", "dmas"): "-"}, on("6.0"), `ok dma`},
		{files{node("6", "reg"): "-", node("0", "dmas"): "-"}, on("6.0"), `fail dma .*device tree gives it no DMA.*spidev0.0`},
		{files{node("0", "reg"): "-"}, short, `fail dma .*cure: take the dtoverlay`},
		{files{model: five, node("1", "reg"): "-"}, on("1.0"), `fail dma .*cure: take the dtoverlay`},
		{files{model: "Raspberry Pi 9 Model B", node("2", "reg"): "-"}, on("2.0"), `fail dma`},
		{files{model: "", node("0", "reg"): "-"}, short, `skip dma`},
		{files{model: five}, on("1.0"), `ok dma`},
		{nil, on("1.0") + on("6.0"), `fail pins /dev/spidev6.0: GPIO 20 and 21`},
		{files{"proc/cmdline": "console=ttyS0,115200 console=tty1"}, on("5.0"), `fail pins .*serial console`},
		{files{"proc/cmdline": "console=ttyS0,115200"}, short, `ok pins`},
		{files{configTxt: "dtparam=i2c_arm=on"}, on("3.0"), `fail pins .*I2C`},
		{files{model: five, configTxt: "dtparam=i2c_arm=on"}, on("2.0"), `fail pins .*2 and 3 to I2C`},
		{files{model: five, configTxt: "dtparam=i2c_arm=on"}, on("3.0"), `ok pins .*6 and 7`},
		{files{model: five, configTxt: "dtparam=uart0"}, on("5.0"), `fail pins .*dtparam=uart0=off`},
		{files{model: five, "proc/cmdline": "console=ttyAMA10,115200"}, on("5.0"), `ok pins`},
		{files{model: five, "proc/cmdline": "console=ttyAMA0,115200"}, on("5.0"), `fail pins .*serial console`},

		{files{model: three, configTxt: "#"}, short, `fail clock .*250 and 400.*\[all\] and core_freq=250 to`},
		{files{model: three, configTxt: "core_freq_min=100"}, short, `fail clock .*core_freq=250 and core_freq_min=250`},
		{files{configTxt: "core_freq=500"}, short, `fail clock .*200 and 500.*core_freq=500 and core_freq_min=500`},
		{files{model: zero2, configTxt: "[pi3]\ncore_freq=250"}, short, `fail clock`},
		{files{model: zero2, configTxt: "[pi0]\ncore_freq=250"}, short, `ok clock`},
		{files{model: five, configTxt: "#"}, short, `ok clock`},
		{files{configTxt: "#"}, "", `warn clock`},
		{files{configTxt: "#"}, strip("APA102", "9", "0.0"), `ok pins .*\nok power`},

		{files{flags: "50005"}, "", `fail power`},
		{files{flags: "50000"}, "", `warn power .*has been too low`},
		{files{flags: "80000"}, "", `warn power .*throttled`},
		{files{"sys/class/hwmon/hwmon1/name": "rpi_volt\n", "sys/class/hwmon/hwmon1/in0_lcrit_alarm": "1\n"}, "", `fail power`},
		{files{"sys/class/thermal/thermal_zone0/temp": "81200\n"}, "", `warn heat 81 °C`},

		{nil, strip("WS2812B", "999", "0.0"), `ok rig .*\nwarn rig .*rig.lua:1: .*level shifter.*\n\z`},
		{nil, strip("WS2812B", "9", "zero"), `ok spi (.*\n)+fail rig .*rig.lua:1: port`},
		{nil, "fixture { layout = strip(9) }", `ok board .*\nok power`},
	} {
		expect(t, fakeRoot(c.changes), c.rig, c.want)
	}
	root := fakeRoot(nil)
	root["dev/spidev0.0"].Mode = 0o600
	expect(t, root, "", `fail access .*0600.*udev`)
}

// TestGPIO7 is of bus 0's second chip select, which is the clock of a Pi 4's bus 4 and a Pi 5's bus 3.
func TestGPIO7(t *testing.T) {
	on := func(port string) string { return strip("APA102", "9", port) }
	const both, add = "dtparam=spi=on\ndtoverlay=spi4-1cs\n", `.*cure: add .*dtoverlay=spi0-1cs to`
	for _, c := range []struct {
		changes   files
		rig, want string
	}{
		{files{configTxt: both}, on("4.0"), `fail spi ` + add + `(.*\n)+fail pins .*GPIO 7 is both the clock of bus 4` + add},
		{files{configTxt: both, "dev/spidev0.0": ""}, on("0.0"), `fail spi ` + add + `(.*\n)+fail pins` + add},
		{files{configTxt: both}, on("3.0"), `ok pins`},
		{nil, on("0.0"), `ok pins`},
		{files{model: five}, on("3.0"), `fail pins .*clock of bus 3` + add},
		{files{model: five, configTxt: both}, on("0.0"), `ok pins`},
		{files{configTxt: "", "dev/spidev0.1": "-"}, on("4.0"), `fail pins` + add},
		{files{configTxt: "dtoverlay=spi4-1cs"}, on("4.0"), `ok pins`},
		{files{configTxt: "#", "dev/spidev0.0": ""}, on("0.0") + on("4.0"), `fail spi /dev/spidev0.0: it is not enabled` + add},
		{files{configTxt: both + "dtoverlay=spi0-1cs"}, on("4.0"), `ok pins`},
		{files{configTxt: "dtoverlay=spi0-0cs\n" + both}, on("4.0"), `ok pins`},
		{files{configTxt: both + "[pi5]\ndtoverlay=spi0-1cs"}, on("4.0"), `fail pins` + add},
		{files{configTxt: "dtoverlay=spi0-2cs"}, on("4.0"), `fail pins .*change /boot/firmware/config.txt:1 to dtoverlay=spi0-1cs`},
		{files{configTxt: "dtoverlay=spi0-1cs,cs0_pin=7"}, on("4.0"), `fail pins`},
		{files{configTxt: "dtoverlay=spi0-2cs,cs1_pin=22", "dev/spidev0.1": "-"}, on("4.0"), `ok pins`},
		{files{configTxt: both, "dev/spidev0.1": "-"}, on("0.1") + on("4.0"), `fail pins .*use /dev/spidev0.0 for bus 0, then add`},
		{files{configTxt: both + "dtoverlay=spi0-1cs"}, on("0.1") + on("4.0"), `fail spi /dev/spidev0.1.*cure: set port to /dev/spidev0.0`},
	} {
		expect(t, fakeRoot(c.changes), c.rig, c.want)
	}
}

// TestConfig asks whether a Pi 4's clock is pinned, where PIN would do that.
func TestConfig(t *testing.T) {
	for text, want := range map[string]string{
		"PIN": "ok", "  PIN # why\r\n": "ok", "#PIN": "fail", "core_freq_min = 500": "fail", "PIN\ncore_freq_min=250": "fail",
		"[pi4]\nPIN": "ok", "[pi400]\nPIN": "fail", "[pi3]\n[pi4]\nPIN": "ok", "[pi4]\n[cm4]\nPIN": "fail", "[pi3]\n[all]\nPIN": "ok",
		"[none]\n[pi4]\nPIN": "fail", "[board-type=0x11]\nPIN": "ok", "[board-type=0x14]\nPIN": "fail",
		"[0xABCD1234]\nPIN": "ok", "[0x12345678]\n[pi4]\nPIN": "fail", "[gpio4=1]\n[pi4]\nPIN": "warn", "[EDID=X]\n[pi3]\nPIN": "fail",
		"include pin.txt": "ok", "[pi5]\ninclude pin.txt": "fail", "include gone.txt\ninclude config.txt\nPIN": "ok",
		"force_turbo=1": "ok", "gpu_freq=250\ngpu_freq_min=250": "ok", "hdmi_enable_4kp60=1\nPIN": "fail", "core_freq=333\nPIN": "warn",
		strings.Repeat(" ", 82) + "PIN": "fail", // column 99 is not read
	} {
		const pin = "core_freq_min=500"
		expect(t, fakeRoot(files{configTxt: strings.ReplaceAll(text, "PIN", pin), "boot/firmware/pin.txt": pin}), strip("WS2812B", "9", "0.0"), want+" clock")
	}
}

// FuzzConfig holds that whatever the files say, doing as the cure says pins the clock.
func FuzzConfig(f *testing.F) {
	f.Add("[pi4]\ncore_freq=500\ninclude more.txt\n[all]\ndtparam=spi,i2s=on\ndtoverlay=spi0-1cs", "[0x1]\n[board-type=17]\ngpu_freq_min=9\ninclude config.txt")
	f.Add("cmdline=more.txt\n[gpio1=1]\nforce_turbo=1\ninclude ../../../..", "a,spidev.bufsiz=1\nspidev.bufsize=2")
	f.Fuzz(func(t *testing.T, first, second string) {
		for _, name := range []string{three, "Raspberry Pi 4 Model B"} {
			root := fakeRoot(files{model: name, configTxt: first + "\n", "boot/firmware/more.txt": second, "dev/spidev0.0": ""})
			Examine(root, nil, nil, Microphone{}, mqtt.Login{})
			cure := newSystem(root).checkClock().cure
			for _, line := range regexp.MustCompile(`\[all\]|\w+=\d+`).FindAllString(cure, -1) {
				root[configTxt].Data = append(root[configTxt].Data, line+"\n"...)
			}
			if after := newSystem(root).checkClock(); after.status != Passed {
				t.Errorf("after %q: %v", cure, after)
			}
		}
	})
}
