package remote

import "homeboy/domain/server"

// Check refuses a record that Connect would, and reaches nothing.
func (s *Servers) Check(record server.Server) error {
	_, err := s.destination(record)
	return err
}
