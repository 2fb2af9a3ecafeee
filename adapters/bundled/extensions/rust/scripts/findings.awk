# Turns the list of rustfmt -l, or Cargo's JSON messages, into findings.
tool == "fmt" && /\.rs$/ && !reported[$0]++ {
	finding($0, 1, "warning", tool, "rustfmt", 1, "The file is not formatted as rustfmt would.")
}

tool == "clippy" && /"reason":"compiler-message"/ {
	parse($0, values)
	for (i = 0; ("message.spans." i ".is_primary") in values; i++)
		if (values["message.spans." i ".is_primary"] == "true") { report("message.spans." i "."); break }
}

function report(span,    file, code, key, fixable) {
	file = values[span "file_name"]
	# Paths start at the workspace, which may lie above the component.
	if (file !~ /^\//) file = ENVIRON["WORKSPACE"] "/" file
	# Each target that holds the file repeats the message.
	if (reported[file, values[span "byte_start"], values["message.message"]]++) return
	code = values["message.code.code"]
	if (values["message.level"] ~ /^error/ && code ~ /^(E[0-9]+)?$/) code = "compile" (code == "" ? "" : "." code)
	for (key in values) if (key ~ /applicability$/ && values[key] == "MachineApplicable") fixable = 1
	finding(file, values[span "line_start"], values["message.level"] ~ /^error/ ? "error" : "warning",
		tool, code == "" ? "rustc" : code, fixable + 0, values["message.message"])
}
