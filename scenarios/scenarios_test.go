package scenarios

import (
	"slices"
	"testing"

	"github.com/BurntSushi/toml"
)

func TestEveryNameGivesATOMLFile(t *testing.T) {
	names := Names()
	if !slices.Contains(names, "starter") || !slices.IsSorted(names) {
		t.Errorf("got %v, want a sorted list that has starter", names)
	}
	for _, name := range names {
		var keys map[string]any
		text, found := File(name)
		if err := toml.Unmarshal(text, &keys); !found || err != nil || len(keys) == 0 {
			t.Errorf("%s: found is %v, with %d keys and the error %v", name, found, len(keys), err)
		}
	}
	if _, found := File("presets/no-such-file"); found {
		t.Error("found a scenario that does not exist")
	}
}
