// Greeter prints a greeting.
package main

import (
	"fmt"

	"example.test/greeter/greeting"
)

const version = "1.2.0"

func main() {
	fmt.Printf("%s (%s)\n", greeting.For("world"), version)
}
