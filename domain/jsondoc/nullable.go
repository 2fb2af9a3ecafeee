package jsondoc

// Nullable is a string that output shows as null when it is empty.
type Nullable string

// MarshalJSON implements json.Marshaler.
func (n Nullable) MarshalJSON() ([]byte, error) {
	if n == "" {
		return []byte("null"), nil
	}
	return NewString(string(n)).MarshalJSON()
}
