# Reads the list of packages, a cover profile and the table of go tool cover -func. Prints LCOV.
BEGIN { FS = "\t+" }

FILENAME == ARGV[1] { folder[$1] = $2; next }

# FILE:LINE.COLUMN,LINE.COLUMN STATEMENTS COUNT
FILENAME == ARGV[2] && match($0, /:[0-9]+\./) {
	split(substr($0, RSTART + 1), block, /[., ]/)
	source(substr($0, 1, RSTART - 1))
	if (block[5] > 0) for (line = block[1] + 0; line <= block[3] + 0; line++) print "DA:" line "," block[6]
	next
}

# FILE:LINE: FUNCTION PERCENT
match($1, /:[0-9]+:$/) {
	line = substr($1, RSTART)
	source(substr($1, 1, RSTART - 1))
	print "FNDA:" ($3 + 0 > 0) "," $2 line
}

function source(path,    package) {
	package = path
	sub(/\/[^\/]*$/, "", package)
	print "SF:" (package in folder ? folder[package] substr(path, length(package) + 1) : path)
}
