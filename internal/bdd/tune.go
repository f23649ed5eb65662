package bdd

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

var began = time.Now()
var debug = os.Getenv("BDDDEBUG") != ""
var tuned = map[string]int{}

func init() {
	for _, e := range os.Environ() {
		if len(e) > 2 && e[:2] == "T_" {
			for i := range e {
				if e[i] == '=' {
					tuned[e[2:i]], _ = strconv.Atoi(e[i+1:])
				}
			}
		}
	}
}
func Tune(name string, d int) int {
	if v, ok := tuned[name]; ok {
		return v
	}
	return d
}
func Debug(f string, a ...any) {
	if debug {
		fmt.Fprintf(os.Stderr, "%6.2f "+f+"\n", append([]any{time.Since(began).Seconds()}, a...)...)
	}
}
