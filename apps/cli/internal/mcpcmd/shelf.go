package mcpcmd

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/modelcontextprotocol/go-sdk/mcp"
	"github.com/tidwall/gjson"

	"homeboy/domain/fault"
)

const (
	// maxResult is the most that a call answers in full.
	maxResult = 50_000
	// pageBytes stays under that once JSON has escaped it.
	pageBytes    = 24_000
	warningBytes = 4_000
	pageTool     = "result_page"
)

// shelf holds the whole of summarised results, so that the rest is had without running
// a command again. It is in memory, since a read-only server writes nothing.
type shelf struct {
	lock          sync.Mutex
	texts         []string
	dropped, size int
}

// put returns the text's number. The oldest texts make room for it.
func (s *shelf) put(text string) int {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.texts, s.size = append(s.texts, text), s.size+len(text)
	for ; s.size > 2*maxOutput; s.dropped++ { // Room for both streams of one call.
		s.size -= len(s.texts[s.dropped])
		s.texts[s.dropped] = ""
	}
	return len(s.texts)
}

func (s *shelf) get(number int) (text string, held bool) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if number <= s.dropped || number > len(s.texts) {
		return "", false
	}
	return s.texts[number-1], true
}

// fit answers with the outcome, or with its summary if it is too large.
func (s *shelf) fit(whole outcome) *mcp.CallToolResult {
	if len(whole.stdout)+len(whole.stderr) <= maxResult {
		return whole.result()
	}
	short, note := whole, "This is a summary of a large result."
	var lacks string
	if short.stdout, lacks = summarise(whole.stdout); lacks != "" {
		note += fmt.Sprintf(` The output lacks %s. For all %d bytes, call %s with {"result": %d}.`,
			keepEnds(lacks, warningBytes), len(whole.stdout), pageTool, s.put(whole.stdout))
	}
	if short.stderr = keepEnds(whole.stderr, warningBytes); short.stderr != whole.stderr {
		note += fmt.Sprintf(` For all that the command said as it ran, call %s with {"result": %d}.`, pageTool, s.put(whole.stderr))
	}
	if lacks != "" && isEnvelope(short.stdout) {
		// Some clients show only the structured content.
		quoted, _ := json.Marshal(note) // Any string can be encoded.
		short.stdout = `{"summarised":` + string(quoted) + "," + short.stdout[1:]
	}
	result := short.result()
	result.Content = append(result.Content, &mcp.TextContent{Text: note})
	return result
}

type pageRequest struct {
	Result int    `json:"result"           jsonschema:"the number that the summary gave"`
	Path   string `json:"path,omitempty"   jsonschema:"only this part of a JSON result, such as data.findings.70, or data.findings.#.file for one key of every item"`
	Offset int    `json:"offset,omitempty" jsonschema:"the byte to start at"`
}

func (s *shelf) addTool(server *mcp.Server) {
	mcp.AddTool(server, &mcp.Tool{
		Name:        pageTool,
		Description: "Read the rest of a result that was summarised, a page at a time. No command runs again.",
		Annotations: &mcp.ToolAnnotations{ReadOnlyHint: true},
	}, func(_ context.Context, _ *mcp.CallToolRequest, request pageRequest) (*mcp.CallToolResult, any, error) {
		page, next, err := s.page(request)
		if err != nil {
			refused, err := refusal(err)
			return refused, nil, err
		}
		return &mcp.CallToolResult{Content: []mcp.Content{&mcp.TextContent{Text: page}, &mcp.TextContent{Text: next}}}, nil, nil
	})
}

func (s *shelf) page(request pageRequest) (page, next string, err error) {
	text, held := s.get(request.Result)
	if !held {
		return "", "", fault.Invalid("result", "this server holds no result %d", request.Result).
			Hint("It keeps only the latest, and none from before it started. Call the command again, if that is safe.")
	}
	if request.Path != "" {
		part := gjson.Get(text, request.Path)
		if !isEnvelope(text) || !part.Exists() {
			return "", "", fault.Invalid("path", "result %d has nothing at %q", request.Result, request.Path).Hint("Leave the path out to read it all.")
		}
		text = part.String()
	}
	if request.Offset < 0 || request.Offset > len(text) {
		return "", "", fault.Invalid("offset", "the offset must be from 0 to %d", len(text))
	}
	end := letterStart(text, request.Offset+pageBytes)
	if next = "That is the end."; end < len(text) {
		next = fmt.Sprintf(`There are %d bytes more. Call again with "offset": %d.`, len(text)-end, end)
	}
	return text[request.Offset:end], next, nil
}
