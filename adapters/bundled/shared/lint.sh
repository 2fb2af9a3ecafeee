# shellcheck shell=bash source-path=SCRIPTDIR
# The lint protocol. A script calls select_files, then fix and check for each tool, then finish_lint.
# shellcheck source=start.sh
. "$(dirname "$0")/shared/start.sh"

broken=
touch "$SCRATCH"/{findings,fixes,named,tools}
export SCOPED=
[ -z "$HOMEBOY_LINT_FILE$HOMEBOY_LINT_GLOB" ] || SCOPED=1
if [ -n "$HOMEBOY_AUTO_FIX" ] && [ -n "$HOMEBOY_CATEGORY" ]; then
	refuse "--fix cannot be limited by --category. Leave one of them out."
fi

# select_files REGEX [FOLDER]...: lists the files to lint in $SCRATCH/files, leaving out
# hidden folders, dependencies and each FOLDER. Ends the run if there are none.
select_files() {
	local kind=$1 folder skipped=(-name '.?*' -o -name node_modules -o -name vendor)
	for folder in "${@:2}"; do skipped+=(-o -path "$folder"); done
	find . -type d \( "${skipped[@]}" \) -prune -o -type f -print | cut -c3- | LC_ALL=C sort >"$SCRATCH/all"
	if [ -n "$SCOPED" ]; then narrow_files; fi
	grep -aE "$kind" "$SCRATCH/all" >"$SCRATCH/files" && return
	[ -n "$SCOPED" ] || fail "$ROOT holds no file that this extension can lint."
	say "None of the selected files is one that this extension lints."
	finish_lint
	exit
}

narrow_files() {
	local path
	run_awk shared/select.awk "$SCRATCH/all" >"$SCRATCH/selected"
	mv "$SCRATCH/selected" "$SCRATCH/all"
	[ ! -s "$SCRATCH/all" ] || return 0
	while IFS= read -r path; do
		[ ! -e "$path" ] || return 0
	done <"$SCRATCH/named"
	refuse "No file in $ROOT matches $HOMEBOY_LINT_FILE$HOMEBOY_LINT_GLOB. Paths start in the component's folder."
}

# with_files COMMAND...: runs it on the selected files. The ./ keeps a name from being read as an option.
with_files() { sed 's,^,./,' "$SCRATCH/files" | tr '\n' '\0' | xargs -0 "$@"; }

# fixing_everything is true under --fix, for tools that cannot fix some rules only.
fixing_everything() {
	[ -n "$HOMEBOY_AUTO_FIX" ] || return 1
	[ -z "$HOMEBOY_SNIFFS$HOMEBOY_EXCLUDE_SNIFFS" ] ||
		refuse "Here --fix cannot be limited by --sniffs or --exclude-sniffs. Leave one of them out."
}

# fix RULE COMMAND...: notes the files that a fixer changes. The check that follows gives the verdict.
fix() {
	with_files cksum >"$SCRATCH/before"
	"${@:2}" >&2 || true
	with_files cksum | { grep -avxFf "$SCRATCH/before" || true; } | cut -d' ' -f3- |
		awk -v rule="$1" '{ print substr($0, 3) "\t" rule }' >>"$SCRATCH/fixes"
}

# check TOOL COMMAND...: collects the records that COMMAND prints, as findings.awk describes them.
# A command that fails and reports nothing has not checked anything.
check() {
	should_run_step "$1" || return 0
	echo "$1" >>"$SCRATCH/tools"
	if ! "${@:2}" >"$SCRATCH/found" && [ ! -s "$SCRATCH/found" ]; then
		say "$1 failed before it could check the code."
		broken=1
	fi
	cat "$SCRATCH/found" >>"$SCRATCH/findings"
}

finish_lint() {
	local failed=
	[ -z "$HOMEBOY_ANNOTATIONS_DIR" ] || mkdir -p "$HOMEBOY_ANNOTATIONS_DIR"
	[ -z "$HOMEBOY_AUTO_FIX" ] || run_awk shared/fixes.awk "$SCRATCH/fixes"
	LC_ALL=C sort -t $'\t' -k1,1 -k2,2n "$SCRATCH/findings" | run_awk shared/findings.awk || failed=1
	# A baseline would excuse the findings, and with them the tool that checked nothing.
	[ -z "$broken" ] || rm -f "$HOMEBOY_LINT_FINDINGS_FILE"
	[ -z "$broken$failed" ]
}
