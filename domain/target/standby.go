package target

import (
	"context"
	"sync"

	"homeboy/ports"
)

// Standby is a shell that is started ahead of a Lock, while there is something
// else to wait for. Until then it reads and writes nothing, but it does hold one
// of the host's sessions. A nil one has no shell.
type Standby struct {
	mutex sync.Mutex
	talk  *conversation
	over  bool
}

// Start does nothing once the standby has been used or closed.
func (s *Standby) Start(ctx context.Context, host ports.Host) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.over {
		s.talk = newConversation(host, changingScripts())
		s.talk.start(ctx, ":")
	}
}

// Close ends a shell that no Lock has taken.
func (s *Standby) Close() {
	if talk := s.take(); talk != nil {
		talk.hangUp()
	}
}

func (s *Standby) take() (talk *conversation) {
	if s == nil {
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	talk, s.talk, s.over = s.talk, nil, true
	return talk
}
