#!/bin/sh
# Copies what a site needs to build/opening-hours.
set -eu
rm -rf build
mkdir -p build/opening-hours
cp -R opening-hours.php includes assets build/opening-hours
