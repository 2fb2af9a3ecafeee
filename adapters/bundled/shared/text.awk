# Functions that every awk program here may call. Records are lines of tab-separated fields.

# field makes text fit one field of a record.
function field(text) {
	gsub(/\033\[[0-9;]*m/, "", text)
	gsub(/[\001-\037 ]+/, " ", text)
	sub(/^ /, "", text)
	sub(/ $/, "", text)
	return text
}

# quote returns text as a JSON string. It avoids gsub, since awks disagree on backslashes in replacements.
function quote(text,    quoted) {
	gsub(/[\001-\037]/, " ", text)
	while (match(text, /["\\]/)) {
		quoted = quoted substr(text, 1, RSTART - 1) "\\" substr(text, RSTART, 1)
		text = substr(text, RSTART + 1)
	}
	return "\"" quoted text "\""
}

function starts(text, prefix) { return substr(text, 1, length(prefix)) == prefix }

# relative returns a path as seen from the component's folder.
function relative(path) {
	if (starts(path, ENVIRON["ROOT"] "/")) return substr(path, length(ENVIRON["ROOT"]) + 2)
	if (starts(path, ENVIRON["REAL_ROOT"] "/")) return substr(path, length(ENVIRON["REAL_ROOT"]) + 2)
	sub(/^(\.\/)+/, "", path)
	return path
}

# parse flattens a JSON document: {"a": [{"b": 1}]} gives values["a.0.b"] = 1.
function parse(text, values,    pieces, count, i, at) {
	split("", values)
	gsub(/\\\\/, "\001", text)
	gsub(/\\"/, "\002", text)
	count = split(text, pieces, "\"")
	at["depth"] = 0
	for (i = 1; i <= count; i++) {
		if (i % 2) follow(pieces[i], at, values)
		else if (pieces[i + 1] ~ /^[ \t]*:/) at[at["depth"]] = unescape(pieces[i])
		else values[place(at)] = unescape(pieces[i])
	}
}

# follow reads the JSON between two strings. at holds the key or index at each depth.
function follow(text, at, values,    token) {
	while (match(text, /[][{},]|[-+.0-9a-zE]+/)) {
		token = substr(text, RSTART, RLENGTH)
		text = substr(text, RSTART + RLENGTH)
		if (token == "{" || token == "[") {
			at["depth"]++
			at[at["depth"]] = 0
			at["list", at["depth"]] = token == "["
		} else if (token == "}" || token == "]") at["depth"]--
		else if (token != ",") { if (token != "null") values[place(at)] = token }
		else if (at["list", at["depth"]]) at[at["depth"]]++
	}
}

function place(at,    i, path) {
	for (i = 1; i <= at["depth"]; i++) path = path (i > 1 ? "." : "") at[i]
	return path
}

# unescape knows the escapes that Go and Cargo write.
function unescape(text,    pieces, count, i) {
	gsub(/\\n/, "\n", text)
	gsub(/\\t/, "\t", text)
	gsub(/\\r/, "", text)
	gsub(/\\u003c/, "<", text)
	gsub(/\\u003e/, ">", text)
	gsub(/\\u0026/, "\\&", text)
	gsub(/\\u001b/, "\033", text)
	gsub(/\002/, "\"", text)
	count = split(text, pieces, "\001")
	text = pieces[1]
	for (i = 2; i <= count; i++) text = text "\\" pieces[i]
	return text
}

# finding prints a record for findings.awk.
function finding(file, line, severity, source, code, fixable, message) {
	print relative(file) "\t" (line + 0) "\t" severity "\t" source "\t" code "\t" fixable "\t" field(message)
}

# counted and failure add records for results.awk.
function counted(passed, failed, skipped) {
	print "counts\t" (passed + 0) "\t" (failed + 0) "\t" (skipped + 0) >> (ENVIRON["SCRATCH"] "/results")
}

function failure(name, file, type, message, source, line) {
	print "failure\t" field(name) "\t" file "\t" type "\t" field(message) "\t" source "\t" line >> (ENVIRON["SCRATCH"] "/results")
}
