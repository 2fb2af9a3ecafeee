# shellcheck shell=sh
# Prints a line for each folder on standard input: its real path, or nothing.
while IFS= read -r folder; do
	if cd -P "$folder" 2>/dev/null; then pwd -P; else echo; fi
done
