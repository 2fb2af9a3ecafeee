# Reads the list of packages, then the events of go test -json. Shows what go test would, and records the results.
BEGIN { FS = "\t" }

FILENAME == ARGV[1] { folder[$1] = $2; next }

!/^\{/ { print; next }

{
	parse($0, event)
	package = event["Package"]
	test = event["Test"]
	action = event["Action"]
	if (action == "build-output") { built = built event["Output"]; printf "%s", event["Output"] }
	else if (action == "output") remember(event["Output"])
	else if (action == "fail") fail()
	else if (test != "") count[action]++
}

END { if (NR > FNR) counted(count["pass"], count["fail"], count["skip"]) }

function remember(text) {
	if (test == "") printf "%s", text
	if (text !~ /^ *(=== |--- )/) output[package, test] = output[package, test] text
}

function fail(    text, parts, file, line, parent) {
	text = output[package, test]
	if (test == "") {
		# A package fails by itself when it does not build, or crashes outside a test.
		if (explained[package]) return
		count["fail"]++
		failure(package, folder[package], "package", built text)
		built = ""
		return
	}
	explained[package] = 1
	count["fail"]++
	printf "--- FAIL: %s\n%s", test, text
	parent = test
	if (sub(/\/[^\/]*$/, "", parent)) explained[package, parent] = 1
	if (text == "" && explained[package, test]) return
	if (match(text, /^ +[^ :]+\.go:[0-9]+: /)) {
		split(field(substr(text, 1, RLENGTH)), parts, ":")
		text = substr(text, RLENGTH + 1)
		file = folder[package] "/" parts[1]
		line = parts[2]
	}
	failure(test, file == "" ? folder[package] : file, text ~ /(^|\n)panic: / ? "panic" : "failure", text, file, line)
}
