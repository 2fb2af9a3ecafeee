package render

// Problem writes what went wrong with one item of a result, set off from what came before.
func (p *Page) Problem(subject, message string, hints []string) {
	if p.text.Len() > 0 {
		p.Line()
	}
	p.Labelled(Bad(subject+":"), message)
	p.Indent(func() {
		for _, hint := range hints {
			p.Labelled(Dim("hint:"), hint)
		}
	})
}
