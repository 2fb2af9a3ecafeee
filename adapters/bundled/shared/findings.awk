# Filters lint findings, shows them, and writes the findings file and the annotations.
# Input: file, line, severity, source, code, fixable (1 or 0), message; sorted by file and line.
# Exits 1 if any finding is left.
BEGIN {
	FS = "\t"
	while ((getline path < (ENVIRON["SCRATCH"] "/files")) > 0) chosen[path]
	# A tool that ran gets a file even when it found nothing, which replaces that of an earlier run.
	while ((getline tool < (ENVIRON["SCRATCH"] "/tools")) > 0) annotations[tool] = ""
}

!wanted() { hidden++; next }

{
	total++
	tally[$5]++
	if (ENVIRON["HOMEBOY_SUMMARY_MODE"] != 1) print $1 ":" $2 ": " $3 ": " $7 " (" $5 ")"
	findings = findings (findings == "" ? "" : ",\n") \
		"{\"id\":" quote(id()) ",\"message\":" quote($1 ":" $2 ": " $7) ",\"category\":" quote(category()) "}"
	annotations[$4] = annotations[$4] (annotations[$4] == "" ? "" : ",\n") \
		"{\"file\":" quote($1) ",\"line\":" ($2 > 0 ? $2 : 1) ",\"message\":" quote($7) ",\"source\":" quote($4) \
		",\"severity\":" quote($3) ",\"code\":" quote($5) ",\"fixable\":" ($6 == 1 ? "true" : "false") "}"
}

END {
	if (ENVIRON["HOMEBOY_SUMMARY_MODE"] == 1) {
		for (code in tally) printf "%6d %s\n", tally[code], code | "sort -rn"
		close("sort -rn")
	}
	print "Lint findings: " (total + 0) (hidden ? ", and " hidden " outside the selection" : "")
	if (ENVIRON["HOMEBOY_LINT_FINDINGS_FILE"] != "") print "[" findings "]" > ENVIRON["HOMEBOY_LINT_FINDINGS_FILE"]
	if (ENVIRON["HOMEBOY_ANNOTATIONS_DIR"] != "")
		for (tool in annotations) print "[" annotations[tool] "]" > (ENVIRON["HOMEBOY_ANNOTATIONS_DIR"] "/" tool ".json")
	exit (total > 0)
}

function wanted() {
	# Code that does not compile was not checked, so no filter may hide that.
	if ($5 == "syntax" || $5 ~ /^compile/) return 1
	if (ENVIRON["SCOPED"] == 1 && !($1 in chosen)) return 0
	if (ENVIRON["HOMEBOY_ERRORS_ONLY"] == 1 && $3 != "error") return 0
	if (ENVIRON["HOMEBOY_SNIFFS"] != "" && !listed(ENVIRON["HOMEBOY_SNIFFS"])) return 0
	if (listed(ENVIRON["HOMEBOY_EXCLUDE_SNIFFS"])) return 0
	return index("." tolower($5), "." tolower(ENVIRON["HOMEBOY_CATEGORY"])) || category() == tolower(ENVIRON["HOMEBOY_CATEGORY"])
}

function listed(list,    codes, i) {
	for (i = split(list, codes, /[ ,]+/); i > 0; i--) if (starts($5 ".", codes[i] ".")) return 1
	return 0
}

# category is the middle of a sniff's name, as in WordPress.Security.EscapeOutput, or else the tool.
function category(    parts) {
	return tolower(split($5, parts, ".") > 2 ? parts[2] : $4)
}

# id holds no line, and no number of the message, so that it survives when code moves.
function id(    text) {
	text = $7
	gsub(/[0-9]+/, "N", text)
	text = $1 "::" $5 "::" text
	return text (++seen[text] > 1 ? "::" seen[text] : "")
}
