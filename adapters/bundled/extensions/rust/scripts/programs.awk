# Prints the programs that Cargo's messages name.
/"executable":"/ { parse($0, message); print message["executable"] }
