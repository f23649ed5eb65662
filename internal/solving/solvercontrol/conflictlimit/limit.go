// Package conflictlimit holds the one name that packages sat and tuned share, so that
// sat need not export it.
package conflictlimit

import "errors"

// ErrConflicts says that a query used up the conflicts it was allowed.
var ErrConflicts = errors.New("the solver reached its limit of conflicts")
