# Writes the results and failures files. Exits 1 if a test failed. Input:
#   counts, passed, failed, skipped
#   failure, test, its file, type, message, source file, source line
BEGIN { FS = "\t" }

$1 == "counts" { passed += $2; failed += $3; skipped += $4 }

$1 == "failure" {
	failures = failures (failures == "" ? "" : ",\n") \
		"{\"test_name\":" quote($2) ",\"test_file\":" quote(relative($3)) ",\"error_type\":" quote($4) ",\"message\":" quote($5) \
		($6 == "" ? "" : ",\"source_file\":" quote(relative($6)) ",\"source_line\":" ($7 + 0)) "}"
}

END {
	total = passed + failed + skipped
	if (total == 0) print "No tests ran."
	totals = sprintf("{\"total\":%d,\"passed\":%d", total, passed)
	if (ENVIRON["HOMEBOY_TEST_RESULTS_FILE"] != "")
		printf "%s,\"failed\":%d,\"skipped\":%d}\n", totals, failed, skipped > ENVIRON["HOMEBOY_TEST_RESULTS_FILE"]
	if (ENVIRON["HOMEBOY_TEST_FAILURES_FILE"] != "")
		print totals ",\"failures\":[" failures "]}" > ENVIRON["HOMEBOY_TEST_FAILURES_FILE"]
	exit (failed > 0)
}
