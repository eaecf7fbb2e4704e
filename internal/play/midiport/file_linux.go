package midiport

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// checkGap is how long a device may be silent before it is checked for being still there.
const checkGap = time.Second

var (
	errUnsupported error
	errRemoved     = errors.New("it was removed")
)

// open opens one port of an input, and never waits.
func open(input Input) (*os.File, error) {
	if info, err := os.Stat(input.Path); err == nil && !MayCarryMIDI(input.Path, info.Mode()) {
		return nil, fmt.Errorf("%s is not a MIDI device, a serial port or a FIFO; ledseq doctor lists the MIDI devices", input.Path)
	}
	file, err := os.OpenFile(input.Path, os.O_RDONLY|unix.O_NONBLOCK|unix.O_NOCTTY, 0)
	if err != nil {
		return nil, explain(input, err)
	}
	if err := checkKind(file); err != nil {
		_ = file.Close() // nothing was written
		return nil, err
	}
	return file, nil
}

// explain words a failure to open an input, with its cure.
func explain(input Input, err error) error {
	switch {
	case errors.Is(err, unix.EBUSY):
		return fmt.Errorf("the MIDI device %s is in use by %s; stop that, which may be the ledseq service, "+
			"or disconnect the device in it or with aconnect -d", input, cmp.Or(input.Owner, "another program"))
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("there is no permission to read the MIDI device %s; add this user to the group that ls -l shows for it, "+
			"as in sudo usermod -aG %s $USER, and log in again", input, UsualGroup(input.Path))
	case errors.Is(err, unix.ENXIO):
		return fmt.Errorf("the MIDI device %s has no input; ledseq doctor lists those that have", input)
	}
	return fmt.Errorf("cannot open the MIDI device %s: %w; see that it is plugged in", input, errors.Unwrap(err))
}

// checkKind refuses a file that cannot be waited for, and a serial port that would hold back or change its bytes.
func checkKind(file *os.File) error {
	if file.SetReadDeadline(time.Time{}) != nil {
		return fmt.Errorf("%s cannot be read without blocking; ledseq doctor lists the MIDI devices", file.Name())
	}
	raw, err := file.SyscallConn()
	if err != nil {
		return err
	}
	isCooked := false
	err = raw.Control(func(fd uintptr) {
		if modes, err := unix.IoctlGetTermios(int(fd), unix.TCGETS); err == nil {
			isCooked = modes.Lflag&(unix.ICANON|unix.ISIG) != 0 || modes.Iflag&(unix.ICRNL|unix.IXON|unix.ISTRIP) != 0
		}
	})
	if isCooked {
		return fmt.Errorf("the serial port %[1]s is set up for text, which garbles MIDI; run stty -F %[1]s raw -echo, with its speed", file.Name())
	}
	return err
}

// read waits for bytes, or until the file is closed or its device has gone. A FIFO's writers may come and go meanwhile.
func read(file *os.File, buffer []byte) (int, error) {
	raw, err := file.SyscallConn()
	if err != nil {
		return 0, err
	}
	for {
		if err := file.SetReadDeadline(time.Now().Add(checkGap)); err != nil {
			return 0, err
		}
		var count int
		var readErr error
		err := raw.Read(func(fd uintptr) (done bool) {
			count, readErr = unix.Read(int(fd), buffer)
			return count != 0 && !errors.Is(readErr, unix.EAGAIN) && !errors.Is(readErr, unix.EINTR)
		})
		switch {
		case err == nil:
			return max(count, 0), readErr
		case !isAtItsPath(file):
			return 0, errRemoved
		case !errors.Is(err, os.ErrDeadlineExceeded):
			return 0, err
		}
	}
}

// isAtItsPath reports whether the path that a file was opened by still leads to it.
func isAtItsPath(file *os.File) bool {
	held, err := file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(file.Name())
	return err == nil && os.SameFile(held, named)
}
