# Prints the paths of its input that HOMEBOY_LINT_FILE and HOMEBOY_LINT_GLOB select.
# The glob is matched here, not given to eval, so that no name can run as a command.
# Paths that they spell out in full are also listed in $SCRATCH/named.
BEGIN {
	if (ENVIRON["HOMEBOY_LINT_FILE"] != "") name(ENVIRON["HOMEBOY_LINT_FILE"])
	if (ENVIRON["HOMEBOY_LINT_GLOB"] != "") expand(ENVIRON["HOMEBOY_LINT_GLOB"])
}

selected($0)

function selected(path,    pattern) {
	if ("." in named) return 1
	do {
		if (path in named) return 1
		for (pattern in patterns) if (path ~ pattern) return 1
	} while (sub(/\/[^\/]*$/, "", path))
	return 0
}

function name(path) {
	print path >> (ENVIRON["SCRATCH"] "/named")
	path = relative(path "/")
	sub(/\/+$/, "", path)
	named[path == "" ? "." : path]
}

# expand adds each alternative of the first {a,b} in turn.
function expand(glob,    i, c, depth, cuts, count, n) {
	for (i = 1; i <= length(glob); i++) {
		c = substr(glob, i, 1)
		if (c == "\\") i++
		else if ((c == "{" && ++depth == 1) || (c == "," && depth == 1)) cuts[++count] = i
		else if (c == "}" && depth > 0 && --depth == 0) {
			cuts[count + 1] = i
			for (n = 1; n <= count; n++)
				expand(substr(glob, 1, cuts[1] - 1) substr(glob, cuts[n] + 1, cuts[n + 1] - cuts[n] - 1) substr(glob, i + 1))
			return
		}
	}
	add(glob)
}

function add(glob,    i, c, pattern, plain, wild, size) {
	glob = relative(glob)
	for (i = 1; i <= length(glob); i++) {
		c = substr(glob, i, 1)
		size = 1
		if (substr(glob, i, 3) == "**/") { pattern = pattern "(.*/)?"; size = 3 }
		else if (substr(glob, i, 2) == "**") { pattern = pattern ".*"; size = 2 }
		else if (c == "*") pattern = pattern "[^/]*"
		else if (c == "?") pattern = pattern "[^/]"
		else if (match(substr(glob, i), /^\[[^]]+\]/)) {
			size = RLENGTH
			c = substr(glob, i, size)
			sub(/^\[!/, "[^", c)
			pattern = pattern c
		} else {
			if (c == "\\") c = substr(glob, ++i, 1)
			plain = plain c
			pattern = pattern (index("\\^$.[]|()*+?{}", c) ? "\\" : "") c
			continue
		}
		wild = 1
		i += size - 1
	}
	if (wild) patterns["^" pattern "$"]
	else name(plain)
}
