# Turns the output of gofmt -l or go vet -json into findings. Both report broken code as plain text.
$0 == "{" || document != "" {
	document = document $0
	if ($0 == "}") { diagnostics(document); document = "" }
	next
}

/^#/ || $0 == "{}" { next }

match($0, /\.go:[0-9]+(:[0-9]+)?: /) {
	message = substr($0, RSTART + RLENGTH)
	sub(/^vet: /, "")
	report($0, tool == "vet" ? "compile" : "syntax", message)
	next
}

tool == "gofmt" && /\.go$/ { finding($0, 1, "warning", tool, "gofmt", 1, "The file is not formatted as gofmt would."); next }

{ print > "/dev/stderr" }

# diagnostics reads {PACKAGE: {ANALYZER: [{posn, message}]}}.
function diagnostics(text,    values, key, entry, parts, count) {
	parse(text, values)
	for (key in values) {
		count = split(key, parts, ".")
		if (parts[count] == "error") finding("go.mod", 1, "error", tool, "compile", 0, values[key])
		if (parts[count] != "posn" || parts[count - 2] == "related") continue
		entry = substr(key, 1, length(key) - length("posn"))
		report(values[key], parts[count - 2], values[entry "message"])
	}
}

function report(position, code, message) {
	if (reported[position, message]++) return
	match(position, /\.go:[0-9]+/)
	finding(substr(position, 1, RSTART + 2), substr(position, RSTART + 4, RLENGTH - 4), "error", tool, code, 0, message)
}
