package cnf

// table is the truth table of a function of up to six operands.
type table uint64

const mostOperands = 6

// operandTables are the tables of the operands themselves.
var operandTables = [mostOperands]table{
	0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
	0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
}

// cofactors returns t with an operand fixed to false, and to true.
func (t table) cofactors(operand int) (low, high table) {
	shift := 1 << operand
	low, high = t&^operandTables[operand], t&operandTables[operand]
	return low | low<<shift, high | high>>shift
}

// product is a conjunction of operands, with a bit for each that is true or false in it.
type product struct{ high, low uint8 }

// covers has a function and its negation as sums of products. Each product is a clause
// of the function's definition.
type covers [2][]product

func (c *covers) size() int { return len(c[0]) + len(c[1]) }

func coversOf(t table) *covers {
	var c covers
	c[0], _ = appendCover(nil, t, t, mostOperands)
	c[1], _ = appendCover(nil, ^t, ^t, mostOperands)
	return &c
}

// appendCover appends an irredundant sum of products over the first operands that
// covers least and stays within most, by the method of Minato and Morreale. It also
// returns the sum's table.
func appendCover(sum []product, least, most table, operands int) ([]product, table) {
	switch {
	case least == 0:
		return sum, 0
	case most == ^table(0):
		return append(sum, product{}), most
	}
	top := operands - 1
	leastLow, leastHigh := least.cofactors(top)
	mostLow, mostHigh := most.cofactors(top)
	first := len(sum)
	sum, low := appendCover(sum, leastLow&^mostHigh, mostLow, top)
	for ; first < len(sum); first++ {
		sum[first].low |= 1 << top
	}
	sum, high := appendCover(sum, leastHigh&^mostLow, mostHigh, top)
	for ; first < len(sum); first++ {
		sum[first].high |= 1 << top
	}
	sum, both := appendCover(sum, leastLow&^low|leastHigh&^high, mostLow&mostHigh, top)
	return sum, low&^operandTables[top] | high&operandTables[top] | both
}
