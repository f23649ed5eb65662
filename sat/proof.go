package sat

// proofLog reports the solver's steps as a clausal proof, in which every derived
// clause follows from the clauses before it by unit propagation.
type proofLog struct {
	report func(clause []Lit, deleted bool)
	clause []Lit
}

// LogProof has report called with each derived and each deleted clause. It
// must come before the first Add.
func (s *cdcl) LogProof(report func(clause []Lit, deleted bool)) { s.proof.report = report }

func (p *proofLog) derive(lits ...literal) {
	if p.report != nil {
		p.log(lits, false)
	}
}

func (p *proofLog) delete(lits ...literal) {
	if p.report != nil {
		p.log(lits, true)
	}
}

func (p *proofLog) log(lits []literal, deleted bool) {
	p.clause = p.clause[:0]
	for _, l := range lits {
		p.clause = append(p.clause, l.external())
	}
	p.report(p.clause, deleted)
}
