package filecmd

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"homeboy/apps/cli/internal/command"
	"homeboy/apps/cli/internal/render"
	"homeboy/domain/sitefile"
)

// done starts the data of an action that succeeded.
type done struct {
	Command string `json:"command"`
	sitefile.Place
	Success  bool `json:"success"`
	ExitCode int  `json:"exit_code"`
}

func doneAt(call command.Call, place sitefile.Place) done {
	return done{Command: call.Name, Place: place, Success: true}
}

func (c Commands) list() *cobra.Command {
	return c.onProject(command.Spec{
		Use: "list PROJECT PATH", Short: "List a folder", Effect: command.Reads,
		Example: "homeboy file list my-site wp-content/plugins",
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			place, entries, err := c.Files.List(ctx, targetOf(call))
			return command.Result{Data: struct {
				done
				Entries []sitefile.Entry `json:"entries"`
			}{doneAt(call, place), entries}, Text: func(page *render.Page) { writeEntries(page, place, entries) }}, err
		},
	})
}

func writeEntries(page *render.Page, place sitefile.Place, entries []sitefile.Entry) {
	if len(entries) == 0 {
		page.Linef("%s is empty.", place.Path)
		return
	}
	rows := make([]render.Row, len(entries))
	for i, entry := range entries {
		name, size := render.Plain(entry.Name), strconv.FormatInt(entry.Size, 10)
		if entry.IsDirectory {
			name, size = render.Strong(entry.Name+"/"), "-"
		} else if entry.IsLink {
			size = "link"
		}
		rows[i] = render.Row{render.Dim(entry.Permissions), render.Plain(size), name}
	}
	page.Table([]string{"permissions", "size", "name"}, rows)
}

func (c Commands) read() *cobra.Command {
	var raw bool
	return c.onProject(command.Spec{
		Use: "read PROJECT PATH", Short: "Print a file", Effect: command.Reads,
		Example: `homeboy file read my-site .htaccess
			homeboy file read my-site backup.sql.gz --raw > backup.sql.gz`,
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&raw, "raw", false, "stream just the bytes, of any kind and size")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if raw {
				place, err := c.Files.Stream(ctx, targetOf(call), call.Out)
				return command.Result{Data: doneAt(call, place), Raw: []byte{}}, err
			}
			place, content, err := c.Files.Read(ctx, targetOf(call))
			return command.Result{Data: struct {
				done
				Content string `json:"content"`
			}{doneAt(call, place), content}, Text: func(page *render.Page) { page.Block(content) }}, err
		},
	})
}

func (c Commands) write() *cobra.Command {
	var allowEmpty bool
	return c.onProject(command.Spec{
		Use: "write PROJECT PATH", Short: "Store standard input as a file", Effect: command.Changes,
		TakesInput: true,
		Long:       "The file is replaced once all input has arrived, and keeps its mode and owner.",
		Example:    "homeboy file write my-site robots.txt < robots.txt",
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVar(&allowEmpty, "allow-empty", false, "write an empty file if there is no input")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			if call.InIsTerminal() {
				_, _ = fmt.Fprintln(call.Err, "Type the content, and end it with Ctrl-D.") // Only a courtesy.
			}
			place, size, err := c.Files.Write(ctx, targetOf(call), call.In, allowEmpty)
			return command.Result{Data: struct {
				done
				BytesWritten int64 `json:"bytes_written"`
			}{doneAt(call, place), size}, Text: says("Wrote %d bytes to %s.", size, place.Path)}, err
		},
	})
}

func (c Commands) delete() *cobra.Command {
	var recursive bool
	return c.onProject(command.Spec{
		Use: "delete PROJECT PATH", Short: "Delete a file or folder", Effect: command.Changes,
		Long:    "A missing path is no error. The base path and whatever holds it are refused.",
		Example: "homeboy file delete my-site wp-content/cache --recursive",
		Flags: func(flags *pflag.FlagSet) {
			flags.BoolVarP(&recursive, "recursive", "r", false, "delete a folder with all that it holds")
		},
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			place, err := c.Files.Delete(ctx, targetOf(call), recursive)
			return command.Result{Data: struct {
				done
				Recursive bool `json:"recursive"`
			}{doneAt(call, place), recursive}, Text: says("%s is gone.", place.Path)}, err
		},
	})
}

func (c Commands) rename() *cobra.Command {
	return c.onProject(command.Spec{
		Use: "rename PROJECT OLD NEW", Short: "Move a file or folder, as mv does", Effect: command.Changes,
		Example: "homeboy file rename my-site wp-content/plugins/shop wp-content/plugins/shop.off",
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			place, to, err := c.Files.Rename(ctx, targetOf(call), call.Arg(2))
			return command.Result{Data: struct {
				done
				OldPath string `json:"old_path"`
				NewPath string `json:"new_path"`
			}{doneAt(call, place), place.Path, to}, Text: says("Moved %s to %s.", place.Path, to)}, err
		},
	})
}

func (c Commands) download() *cobra.Command {
	var recursive bool
	return c.onProject(command.Spec{
		Use: "download PROJECT PATH [LOCAL]", Short: "Copy a file or folder to this machine", Effect: command.Changes,
		Long:     "LOCAL defaults to the working folder. If it is a folder, the copy goes inside it.",
		Example:  "homeboy file download my-site wp-content/uploads backups --recursive",
		Complete: command.Offer(c.projects(), command.Words(), nil),
		Flags:    func(flags *pflag.FlagSet) { flags.BoolVarP(&recursive, "recursive", "r", false, "copy a folder") },
		Run: func(ctx context.Context, call command.Call) (command.Result, error) {
			copied, err := c.Files.Download(ctx, targetOf(call), call.Arg(2), recursive)
			text := says("Copied %s to %s.", copied.Path, copied.SavedAs)
			if copied.Error != nil {
				text = func(page *render.Page) { page.Labelled(render.Bad("failed:"), *copied.Error) }
			}
			return command.Result{Data: struct {
				Command string `json:"command"`
				sitefile.Download
			}{call.Name, copied}, Exit: copied.ExitCode, Text: text}, err
		},
	})
}
