#!/usr/bin/env bash
# Lints with rustfmt and Clippy.
# shellcheck source-path=SCRIPTDIR source=../../../shared/lint.sh
. "$(dirname "$0")/shared/lint.sh"

# shellcheck source=cargo.sh
. "$SCRIPTS/cargo.sh"

for tool in fmt clippy; do
	! should_run_step "$tool" || cargo "$tool" --version >/dev/null ||
		fail "cargo $tool is not installed. Run: rustup component add rustfmt clippy"
done
select_files '\.rs$' '*/target'

unformatted() { cargo fmt -- --check -l | run_awk findings.awk tool=fmt; }
clippy() { cargo clippy --quiet --all-targets --message-format json | run_awk findings.awk tool=clippy; }

if fixing_everything; then
	[ -z "$SCOPED$HOMEBOY_ERRORS_ONLY" ] || refuse "Cargo fixes whole crates, so --fix cannot be limited to some files or to errors."
	! should_run_step clippy || fix clippy cargo clippy --quiet --all-targets --fix --allow-dirty --allow-staged --allow-no-vcs
	! should_run_step fmt || fix fmt cargo fmt
fi
check fmt unformatted
check clippy clippy
finish_lint
