package aig

// Copier rebuilds cones of one graph in another, or in the same one, with
// chosen nodes replaced. It copies each node once.
type Copier struct {
	from, to *Graph
	leaf     func(Node) Lit
	image    []Lit // the copy plus one, so that zero means not copied yet
	stack    []Node
}

// NewCopier returns a copier that asks leaf for the image of each leaf that Set
// has not bound. leaf may itself call Copy.
func NewCopier(from, to *Graph, leaf func(Node) Lit) *Copier {
	c := &Copier{from: from, to: to, leaf: leaf, image: make([]Lit, from.Len())}
	c.Set(False, False)
	return c
}

// NewScratchCopier returns a copier into an empty graph, in which each leaf that Set has
// not bound is a new one. It shows what signals simplify to, and leaves from as it is.
func NewScratchCopier(from *Graph) *Copier {
	scratch := New()
	return NewCopier(from, scratch, func(Node) Lit { return scratch.NewLeaf() })
}

// Target returns the graph that the copies are in.
func (c *Copier) Target() *Graph { return c.to }

// Set makes image the copy of l, whether l is a leaf or a gate.
func (c *Copier) Set(l, image Lit) {
	c.extend()
	c.image[l.Node()] = image.NotIf(l.Negated()) + 1
}

// Copied returns the copy of l if it has been made.
func (c *Copier) Copied(l Lit) (Lit, bool) {
	if n := int(l.Node()); n < len(c.image) && c.image[n] != 0 {
		return (c.image[n] - 1) ^ l&1, true
	}
	return False, false
}

// Copy returns the image of l.
func (c *Copier) Copy(l Lit) Lit {
	if image, ok := c.Copied(l); ok {
		return image
	}
	c.extend()
	base := len(c.stack)
	c.stack = append(c.stack, l.Node())
	for len(c.stack) > base {
		if c.advance(c.stack[len(c.stack)-1]) {
			c.stack = c.stack[:len(c.stack)-1]
		}
	}
	image, _ := c.Copied(l)
	return image
}

// CopyAll returns the images of lits.
func (c *Copier) CopyAll(lits []Lit) []Lit {
	images := make([]Lit, len(lits))
	for i, l := range lits {
		images[i] = c.Copy(l)
	}
	return images
}

// advance copies n, or pushes a fanin that must come first and returns false.
// A false fanin spares the other one's whole cone.
func (c *Copier) advance(n Node) bool {
	if !c.from.IsGate(n) {
		image := c.leaf(n)
		c.image[n] = image + 1
		return true
	}
	left, right := c.from.Fanins(n)
	a, haveA := c.Copied(left)
	b, haveB := c.Copied(right)
	switch {
	case haveA && a == False, haveB && b == False:
		c.image[n] = False + 1
	case !haveA:
		c.stack = append(c.stack, left.Node())
		return false
	case !haveB:
		c.stack = append(c.stack, right.Node())
		return false
	default:
		c.image[n] = c.to.And(a, b) + 1
	}
	return true
}

func (c *Copier) extend() {
	c.image = append(c.image, make([]Lit, c.from.Len()-len(c.image))...)
}
