package scenario

import "github.com/lastmile/lastmile/internal/plumbing/config"

// Service is the standard that a cell is held to.
type Service struct {
	// Served is the least share of its parcels that a cell must serve to be ranked as a choice.
	// It changes no simulated day, and so no unit of work.
	Served float64
}

func readService(t *config.Table) Service {
	return Service{Served: t.Field("served").Between(0, 1, 0.99)}
}
