# shellcheck shell=bash
# Finds the workspace, and keeps Cargo from leaving untracked files in it.
need cargo "See https://rustup.rs."
WORKSPACE=$(cargo locate-project --workspace --message-format plain)
export WORKSPACE=${WORKSPACE%/*}

[ -n "$CARGO_TARGET_DIR" ] || hide_from_git "$WORKSPACE/target"
[ -e "$WORKSPACE/Cargo.lock" ] || trap 'rm -rf "$SCRATCH" "$WORKSPACE/Cargo.lock"' EXIT
