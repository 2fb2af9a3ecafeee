# Writes the fix results. Input: file, rule.
BEGIN { FS = "\t" }

{
	print "Fixed " $1 " (" $2 ")"
	fixes = fixes (NR > 1 ? ",\n" : "") "{\"file\":" quote($1) ",\"rule\":" quote($2) ",\"action\":\"rewrite\"}"
}

END { if (ENVIRON["HOMEBOY_FIX_RESULTS_FILE"] != "") print "[" fixes "]" > ENVIRON["HOMEBOY_FIX_RESULTS_FILE"] }
