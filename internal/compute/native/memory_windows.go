package native

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

var flushInstructionCache = windows.NewLazySystemDLL("kernel32.dll").NewProc("FlushInstructionCache")

// mapExecutable returns new pages that hold the text, and can be run but not written.
func mapExecutable(text []byte) ([]byte, error) {
	size := uintptr(len(text))
	address, err := windows.VirtualAlloc(0, size, windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READWRITE)
	if err != nil {
		return nil, err
	}
	memory := unsafe.Slice((*byte)(unsafe.Add(nil, address)), size)
	copy(memory, text)
	if err := makeExecutable(address, size); err != nil {
		unmap(memory)
		return nil, err
	}
	return memory, nil
}

func makeExecutable(address, size uintptr) error {
	var before uint32
	if err := windows.VirtualProtect(address, size, windows.PAGE_EXECUTE_READ, &before); err != nil {
		return err
	}
	flushed, _, err := flushInstructionCache.Call(uintptr(windows.CurrentProcess()), address, size)
	if flushed == 0 {
		return err
	}
	return nil
}

// unmap frees what mapExecutable returned. If that fails the pages are only lost.
func unmap(memory []byte) {
	_ = windows.VirtualFree(uintptr(unsafe.Pointer(&memory[0])), 0, windows.MEM_RELEASE)
}
