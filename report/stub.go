package report

type sitingResults struct{}

func (r *Results) readSiting() error           { return nil }
func (r *Results) sitingFinding() string       { return "" }
func (s *sitingResults) grid() grid            { return grid{} }
func (r *Results) WritePage(days ...int) error { return nil }
