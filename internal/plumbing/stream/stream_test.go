package stream

import (
	"testing"

	"pgregory.net/rapid"
)

func TestADrawDependsOnlyOnItsKey(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		purpose := rapid.String().Draw(t, "purpose")
		day := rapid.IntRange(0, 1000).Draw(t, "day")
		first := New(seed, purpose, day).Uint64()
		if again := New(seed, purpose, day).Uint64(); again != first {
			t.Fatalf("one key gave %d and then %d", first, again)
		}
		if New(seed, purpose, day+1).Uint64() == first || New(seed, purpose+"x", day).Uint64() == first {
			t.Fatal("two keys gave the same draw")
		}
		if u := Uniform(seed, purpose); u < 0 || u >= 1 {
			t.Fatalf("%g is outside [0, 1)", u)
		}
	})
}
