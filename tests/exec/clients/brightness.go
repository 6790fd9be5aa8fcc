// This program finds a bus through the DRM connector, and prints its file type, the EDID's maker
// and the brightness. Go makes its own system calls, so no preloaded library sees them.
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"syscall"
	"time"
)

const i2cSlave = 0x0703

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func exchange(bus *os.File, address uintptr, request []byte, size int) []byte {
	if _, _, errno := syscall.Syscall(syscall.SYS_IOCTL, bus.Fd(), i2cSlave, address); errno != 0 {
		log.Fatal(errno)
	}
	must(bus.Write(request))
	time.Sleep(50 * time.Millisecond)
	reply := make([]byte, size)
	return reply[:must(bus.Read(reply))]
}

func main() {
	adapters := must(filepath.Glob("/sys/class/drm/card*-*/ddc"))
	nodes := must(filepath.Glob("/dev/i2c-*"))
	if len(adapters) != 1 || len(nodes) != 1 {
		log.Fatal("expected one monitor: ", adapters, nodes)
	}
	name := filepath.Base(must(filepath.EvalSymlinks(adapters[0])))
	bus := must(os.OpenFile("/dev/"+name, os.O_RDWR, 0))
	kind := "file"
	if must(bus.Stat()).Mode()&os.ModeCharDevice != 0 {
		kind = "device"
	}
	maker := exchange(bus, 0x50, []byte{8}, 2)
	reply := exchange(bus, 0x37, []byte{0x51, 0x82, 0x01, 0x10, 0xAC}, 11)
	fmt.Printf("%s %x %d/%d\n", kind, maker, reply[9], reply[7])
}
