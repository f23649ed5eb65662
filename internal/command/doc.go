// Package command is the layer that does the work of the subcommands. It may import any other.
package command
