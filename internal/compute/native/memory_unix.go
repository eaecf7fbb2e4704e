//go:build linux || darwin

package native

import "golang.org/x/sys/unix"

// mapExecutable returns new pages that hold the text, and can be run but not written.
//
// On arm64 the instruction cache does not follow writes. Both kernels bring it up to date on every core when a page
// first becomes executable, which is enough because no page is written again after that.
func mapExecutable(text []byte) ([]byte, error) {
	memory, err := unix.Mmap(-1, 0, len(text), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, err
	}
	copy(memory, text)
	if err := unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		unmap(memory)
		return nil, err
	}
	return memory, nil
}

// unmap frees what mapExecutable returned. If that fails the pages are only lost.
func unmap(memory []byte) { _ = unix.Munmap(memory) }
