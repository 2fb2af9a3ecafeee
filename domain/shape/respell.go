package shape

import "homeboy/domain/jsondoc"

// Respell writes every field's name in snake_case, in its place. Unknown keys
// and the keys of maps stay as they are. Of two spellings of one field, the
// snake_case one counts unless it is null.
func (s *Shape) Respell(value jsondoc.Value) jsondoc.Value {
	respelled := value
	switch {
	case s.Kind == List && value.Kind() == jsondoc.Array:
		respelled = value.Map(s.Item.Respell)
	case s.Kind == Map && value.Kind() == jsondoc.Object:
		members := make([]jsondoc.Member, len(value.Members()))
		for i, member := range value.Members() {
			members[i] = jsondoc.Member{Key: member.Key, Value: s.Item.Respell(member.Value)}
		}
		respelled = jsondoc.NewObject(members...)
	case s.Kind == Record && value.Kind() == jsondoc.Object:
		respelled = s.respellFields(value)
	}
	return respelled.PlacedAt(value)
}

func (s *Shape) respellFields(record jsondoc.Value) jsondoc.Value {
	members := make([]jsondoc.Member, 0, len(record.Members()))
	placed := map[*Field]int{}
	for _, member := range record.Members() {
		field := s.Field(member.Key)
		if field == nil {
			members = append(members, member)
			continue
		}
		value := field.Shape.Respell(member.Value)
		at, repeated := placed[field]
		switch {
		case !repeated:
			placed[field] = len(members)
			members = append(members, jsondoc.Member{Key: field.Name, Value: value})
		case members[at].Value.IsNull(), member.Key == field.Name && !value.IsNull():
			members[at].Value = value
		}
	}
	return jsondoc.NewObject(members...)
}

// Known drops the top-level keys that are not fields.
func (s *Shape) Known(record jsondoc.Value) jsondoc.Value {
	var members []jsondoc.Member
	for _, member := range record.Members() {
		if s.Field(member.Key) != nil {
			members = append(members, member)
		}
	}
	return jsondoc.NewObject(members...)
}
