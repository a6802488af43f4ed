package record

// The verdicts of a break-even.
const (
	Crosses   = "crossing"  // each strategy is surely cheaper on one side
	NoCross   = "none"      // one is cheaper at every value played
	Unsettled = "unsettled" // they cannot be told apart somewhere, and are not known to change places
)

// A Crossing is a value of a key at which two strategies cost the same.
type Crossing struct {
	Key          string  `col:"key"`
	Verdict      string  `col:"verdict"`
	Value        float64 `col:"value"`
	Low          float64 `col:"value_lo"`
	High         float64 `col:"value_hi"`
	CheaperBelow string  `col:"cheaper_below"`
	CheaperAbove string  `col:"cheaper_above"`
	Precise      bool    `col:"precise"`
	MeetsService bool    `col:"meets_service"`
}
