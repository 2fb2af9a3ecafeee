# shellcheck shell=sh
# Prints the bytes in the files at or under $1.
find "$1" -type f -exec ls -lnq {} + | awk '{ sum += $5 } END { printf "%.0f\n", sum }'
