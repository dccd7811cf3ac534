package dsl

// Read reads a file that is no spec but is written like one, such as a test
// file, as the body of a block of this type. The block is nil if the file is not HCL.
func (s *BlockSchema) Read(source *Source) (*Block, Diagnostics) {
	r := reader{source: newSource(source.Path, source.Text)}
	body := r.parse()
	if body == nil {
		return nil, r.problems
	}
	top := s.Empty()
	r.attributes(top, body)
	r.blocks(top, body)
	return top, r.problems
}
