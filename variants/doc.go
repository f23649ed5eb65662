// Package variants writes Peterson's leader election on a one-way asynchronous ring as
// SMV text, in the three variants of Ansari's paper (arXiv:0808.0962), together with the
// lemma file that makes its properties 1-inductive.
//
// The text is an ordinary model for encode.Load or for NuSMV. No engine knows about rings.
package variants
