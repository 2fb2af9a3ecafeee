# Reading a release for a promotion. Nothing here writes.

# bundle FOLDER PATH...: one tar. The client checks each file against its hash,
# and so needs no status.
bundle() (
	cd "$1" && shift && COPYFILE_DISABLE=1 TAR_OPTIONS=--no-unquote tar -cf - "$@"
)

squeeze() { if command -v zstd >/dev/null; then zstd -qc; else gzip -c; fi; }
