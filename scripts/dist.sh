#!/bin/sh
# Packs what `make extras` built into dist/. WINDOWS=1 adds a cross-built zip.
set -eu
umask 022
cd "$(dirname "$0")/.."
# shellcheck source=scripts/scratch.sh
. scripts/scratch.sh

dist=$PWD/dist
version=$(bin/homeboy --version | cut -d ' ' -f 2)
system=$(go env GOOS)

pack_archive() {
	mkdir "$scratch/archive"
	cp -R bin/homeboy bin/homeboy-action bin/share LICENSE "$scratch/archive"
	chmod -R u=rwX,go=rX "$scratch/archive"
	# Root keeps an archive's owners when it unpacks one.
	case $(tar --version) in
	*GNU*) set -- --owner=0 --group=0 ;;
	*) set -- --uid 0 --gid 0 ;;
	esac
	COPYFILE_DISABLE=1 tar "$@" -czf "$dist/homeboy_${version}_${system}_$(go env GOARCH).tar.gz" \
		-C "$scratch/archive" homeboy homeboy-action LICENSE share
}

# needed_glibc prints the newest version that either program asks for, and nothing for static ones.
needed_glibc() {
	if ! command -v objdump >/dev/null; then
		echo "The .deb needs objdump: install the package binutils." >&2
		exit 1
	fi
	objdump -T bin/homeboy bin/homeboy-action 2>/dev/null | sed -n 's/.*GLIBC_\([0-9.]\{1,\}\).*/\1/p' | sort -V | tail -n 1
}

pack_deb() {
	glibc=$(needed_glibc)
	if [ -n "${MAX_GLIBC:-}" ] && ! printf '%s\n' "$glibc" "$MAX_GLIBC" | sort -CV; then
		echo "The programs need glibc $glibc, and MAX_GLIBC is $MAX_GLIBC: build them on an older system." >&2
		exit 1
	fi
	if ! command -v dpkg-deb >/dev/null; then
		echo "The .deb needs dpkg-deb: install the package dpkg." >&2
		exit 1
	fi
	tree=$scratch/deb
	architecture=$(dpkg --print-architecture)
	DESTDIR=$tree PREFIX=/usr scripts/install.sh >/dev/null
	gzip -9n "$tree"/usr/share/man/man1/*.1
	# Debian's zsh looks here.
	mv "$tree/usr/share/zsh/site-functions" "$tree/usr/share/zsh/vendor-completions"
	mkdir "$tree/DEBIAN"
	{
		echo "Package: homeboy"
		# A tilde sorts a prerelease before its release.
		echo "Version: $(echo "$version" | sed 's/-/~/')"
		echo "Architecture: $architecture"
		echo "Maintainer: The Homeboy authors"
		echo "Installed-Size: $(du -sk "$tree/usr" | cut -f 1)"
		if [ -n "$glibc" ]; then echo "Depends: libc6 (>= $glibc)"; fi
		echo "Recommends: git"
		echo "Section: devel"
		echo "Priority: optional"
		echo "Description: build and deploy components across projects, servers and fleets"
		echo " Homeboy versions, releases, audits and deploys plugins, themes and packages"
		echo " to sites on plain SSH hosts."
	} >"$tree/DEBIAN/control"
	(cd "$tree" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
	dpkg-deb --root-owner-group -Zgzip -z6 --build "$tree" "$dist/homeboy_${version}_$architecture.deb" >/dev/null
}

pack_windows() {
	compiler=x86_64-w64-mingw32-gcc
	if ! command -v "$compiler" >/dev/null || ! command -v zip >/dev/null; then
		echo "WINDOWS=1 needs $compiler and zip: install gcc-mingw-w64-x86-64 and zip." >&2
		exit 1
	fi
	GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$compiler \
		go build -ldflags "${STAMP:-}" -o "$scratch/windows/" ./apps/cli/cmd/homeboy ./apps/action/cmd/homeboy-action
	zip -qj "$dist/homeboy_${version}_windows_amd64.zip" "$scratch"/windows/*.exe LICENSE
}

mkdir -p "$dist"
rm -f "$dist"/homeboy_* "$dist/homeboy.rb" "$dist/checksums.txt"
pack_archive
if [ "$system" = linux ]; then pack_deb; fi
if [ "${WINDOWS:-}" = 1 ]; then pack_windows; fi
scripts/dist-index.sh
