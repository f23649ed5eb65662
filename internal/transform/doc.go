// Package transform is the layer that finds a smaller question with the same answer. It may import
// core and solving, and knows no source language.
package transform
