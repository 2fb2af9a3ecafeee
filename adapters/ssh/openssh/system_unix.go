//go:build unix

package openssh

import (
	"errors"
	"net"
	"os"
	"syscall"
)

// Supported tells whether this system's ssh can share a connection.
const Supported = true

func sendFile(to *net.UnixConn, file *os.File) error {
	_, _, err := to.WriteMsgUnix([]byte{0}, syscall.UnixRights(int(file.Fd())), nil)
	return err
}

// socketPair returns a connection, and its far end as a file.
func socketPair() (net.Conn, *os.File, error) {
	syscall.ForkLock.RLock()
	pair, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err == nil {
		syscall.CloseOnExec(pair[0])
		syscall.CloseOnExec(pair[1])
	}
	syscall.ForkLock.RUnlock()
	if err != nil {
		return nil, nil, err
	}
	near, far := os.NewFile(uintptr(pair[0]), "ssh"), os.NewFile(uintptr(pair[1]), "ssh")
	defer closeAll(near)
	conn, err := net.FileConn(near)
	if err != nil {
		return nil, nil, errors.Join(err, far.Close())
	}
	return conn, far, nil
}

// tellResize makes a master look at the sizes of its terminals again.
func tellResize(pid int) { _ = syscall.Kill(pid, syscall.SIGWINCH) }
