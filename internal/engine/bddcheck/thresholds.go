package bddcheck

// These are variables only so that tests can reach, on tiny models, what large ones need.
var (
	// cutSize is the number of nodes beyond which a gate gets a variable of its own.
	cutSize = 3000
	// clusterSize is the number of nodes up to which conjuncts are joined.
	clusterSize = 2500
	// eliminationSize is the number of nodes up to which conjuncts are joined to be rid of an input.
	eliminationSize = 40_000
	// inlineSize is the number of nodes up to which a next value is copied into those that read it.
	inlineSize = 24
	// mostMoved is the part of the latches that may move, on average, for each value of a scheduler.
	mostMoved = 0.3
	// fewestSolitary is the number of variables from which it pays to change them one at a time.
	fewestSolitary = 8
	// firstLook is the work that a formula gets before the exploration has any.
	firstLook int64 = 1 << 20
	// shortestSteps is the work that a search spends on finding a shortest path, before it
	// chains the processes to find any path sooner.
	shortestSteps int64 = 1 << 22
)
