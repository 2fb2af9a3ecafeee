# Records the results in the output of cargo test.
/^ +Running / { target = $2 == "unittests" ? $3 : $2 }

/^ +Doc-tests / { target = "" }

/^---- .* stdout ----$/ {
	flush()
	name = substr($0, 6, length($0) - length("----  stdout ----"))
	next
}

/^failures:$/ || /^successes:$/ { flush(); failing = $0 == "failures:" }

/^test result: / { flush(); counted($4, $6, $8) }

name != "" && /^(stack backtrace:|note: run with)/ { traced = 1 }

name != "" && !traced {
	if (/^thread .* panicked at /) sub(/^thread .* panicked at /, "")
	# The place of a panic comes before its message, or after it until Rust 1.73.
	if (source == "" && match($0, /[^ ]+\.rs:[0-9]+:[0-9]+:?$/)) {
		split(substr($0, RSTART), where, ":")
		source = where[1] ~ /^\// ? where[1] : ENVIRON["WORKSPACE"] "/" where[1]
		$0 = substr($0, 1, RSTART - 1)
	}
	message = message " " $0
}

function flush() {
	if (name != "" && failing) failure(name, target == "" ? source : target, source == "" ? "failure" : "panic", message, source, where[2])
	name = message = source = traced = ""
}
