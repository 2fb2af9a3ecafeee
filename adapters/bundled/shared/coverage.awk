# Turns LCOV into the coverage file, and exits 1 below HOMEBOY_COVERAGE_MIN.
# A line or function that is listed twice is covered if either entry ran.
BEGIN { FS = "[:,]" }

$1 == "SF" {
	file = relative(substr($0, 4))
	if (!(file in known)) files[++count] = file
	known[file]
}

$1 == "DA" {
	if (!((file, $2) in lines)) { total++; size[file]++; lines[file, $2] = 0 }
	if ($3 > 0 && !lines[file, $2]++) { covered++; ran[file]++ }
}

$1 == "FNDA" {
	key = file SUBSEP substr($0, index($0, ","))
	if (!(key in functions)) { declared++; functions[key] = 0 }
	if ($2 > 0 && !functions[key]++) called++
}

END {
	if (total == 0) {
		print "Coverage was asked for, but no line was measured."
		exit 1
	}
	print "Coverage: " percent(covered, total) "% of " total " lines"
	if (ENVIRON["HOMEBOY_COVERAGE_FILE"] != "") print report() > ENVIRON["HOMEBOY_COVERAGE_FILE"]
	if (100 * covered < ENVIRON["HOMEBOY_COVERAGE_MIN"] * total) {
		print "That is below the minimum of " ENVIRON["HOMEBOY_COVERAGE_MIN"] "%."
		exit 1
	}
}

function percent(part, whole) { return whole ? int(10000 * part / whole) / 100 : 100 }

function report(    i, list) {
	for (i = 1; i <= count; i++)
		list = list (i > 1 ? ",\n" : "") "{\"file\":" quote(files[i]) ",\"line_pct\":" percent(ran[files[i]], size[files[i]]) "}"
	return "{\"totals\":{\"lines\":{\"pct\":" percent(covered, total) ",\"total\":" total ",\"covered\":" (covered + 0) "}," \
		"\"methods\":{\"pct\":" percent(called, declared) "}},\"files\":[" list "]}"
}
