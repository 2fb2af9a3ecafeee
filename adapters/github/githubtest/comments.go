package githubtest

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

// WorkflowBot writes the comments of a token that has no Login.
const WorkflowBot = "github-actions[bot]"

const maxCommentLength = 65536

// Comment is a comment on the issue or pull request Number.
type Comment struct {
	Number       int64
	Author, Body string
	id, revision int64
}

// AddComment stores a comment as the newest.
func (s *Server) AddComment(comment Comment) {
	s.mu.Lock()
	defer s.mu.Unlock()
	comment.id = s.nextID()
	comment.revision = comment.id
	s.comments = append(s.comments, &comment)
}

// Comments returns copies of all comments, oldest first.
func (s *Server) Comments() (all []Comment) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, comment := range s.comments {
		all = append(all, *comment)
	}
	return all
}

func (s *Server) routeComments() {
	const root = repoPath + "/issues"
	s.routes.HandleFunc("GET "+apiPath+"/user", func(w http.ResponseWriter, _ *http.Request) {
		if s.Login == "" {
			refuse(w, http.StatusForbidden, "Resource not accessible by integration")
			return
		}
		answer(w, http.StatusOK, describeAccount(s.Login))
	})
	s.routes.HandleFunc("GET "+root+"/{number}/comments", s.listComments)
	s.routes.HandleFunc("POST "+root+"/{number}/comments", func(w http.ResponseWriter, r *http.Request) {
		s.saveComment(w, r, &Comment{Number: pathID(r, "number"), Author: cmp.Or(s.Login, WorkflowBot)})
	})
	s.routes.HandleFunc("PATCH "+root+"/comments/{id}", s.changeComment)
	s.routes.HandleFunc("DELETE "+root+"/comments/{id}", s.changeComment)
}

func describeAccount(login string) object {
	if strings.HasSuffix(login, "[bot]") {
		return object{"login": login, "type": "Bot"}
	}
	return object{"login": login, "type": "User"}
}

func (c *Comment) describe() object {
	return object{
		"id": c.id, "body": c.Body, "user": describeAccount(c.Author),
		"created_at": time.Unix(c.id, 0).UTC(), "updated_at": time.Unix(c.revision, 0).UTC(),
	}
}

func (s *Server) listComments(w http.ResponseWriter, r *http.Request) {
	var items []object
	for _, comment := range s.comments {
		if comment.Number == pathID(r, "number") {
			items = append(items, comment.describe())
		}
	}
	s.answerPage(w, r, items)
}

func (s *Server) changeComment(w http.ResponseWriter, r *http.Request) {
	switch at := slices.IndexFunc(s.comments, func(comment *Comment) bool { return comment.id == pathID(r, "id") }); {
	case at < 0:
		refuse(w, http.StatusNotFound, "Not Found")
	case r.Method == http.MethodDelete:
		s.comments = slices.Delete(s.comments, at, at+1)
		w.WriteHeader(http.StatusNoContent)
	default:
		s.saveComment(w, r, s.comments[at])
	}
}

// saveComment gives a request's body to a comment, which is new if it has no id.
func (s *Server) saveComment(w http.ResponseWriter, r *http.Request, comment *Comment) {
	var edit struct{ Body string }
	if json.NewDecoder(r.Body).Decode(&edit) != nil || edit.Body == "" || utf8.RuneCountInString(edit.Body) > maxCommentLength {
		invalid(w, "body", "invalid")
		return
	}
	status := http.StatusOK
	comment.Body, comment.revision = edit.Body, s.nextID()
	if comment.id == 0 {
		comment.id, status = comment.revision, http.StatusCreated
		s.comments = append(s.comments, comment)
	}
	answer(w, status, comment.describe())
}
