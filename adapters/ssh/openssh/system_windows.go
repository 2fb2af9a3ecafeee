package openssh

import (
	"errors"
	"net"
	"os"
)

// Supported is false, since ssh for Windows has no ControlMaster.
const Supported = false

func sendFile(*net.UnixConn, *os.File) error { return errors.ErrUnsupported }

func socketPair() (net.Conn, *os.File, error) { return nil, nil, errors.ErrUnsupported }

func tellResize(int) {}
