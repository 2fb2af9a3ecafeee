package console

import "context"

// AskText reads an answer that may be shown, such as a user name.
func (p *Prompter) AskText(ctx context.Context, question string) (string, error) {
	return p.ask(ctx, question+":", readLine)
}
