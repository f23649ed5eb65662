// Package evidence is the layer that checks a verdict without the engines. It may import core,
// solving and front, and of transform only goal, tosafety and shorten.
package evidence
