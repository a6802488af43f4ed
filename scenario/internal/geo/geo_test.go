package geo

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestStraightLines(t *testing.T) {
	plane, globe := &Space{}, &Space{Geographic: true}
	if km := plane.Straight(Place{}, Place{X: 3, Y: 4}); km != 5 {
		t.Errorf("%g km on the plane, want 5", km)
	}
	if km := globe.Straight(Place{}, Place{Y: 90}); math.Abs(km-10007.56) > 0.01 {
		t.Errorf("%g km from the equator to the pole, want 10007.56", km)
	}
	paris := Place{X: 2.35, Y: 48.85}
	if km := globe.Straight(paris, globe.Shifted(paris, 3, 4)); math.Abs(km-5) > 0.01 {
		t.Errorf("3 km east and 4 km north is %g km away, want 5", km)
	}
}

func TestPlacesAreReadInKilometres(t *testing.T) {
	places, err := ReadPlaces("f", []byte("y,x\n4,2\n"), &Space{KmPerUnit: 0.5})
	if err != nil || !slices.Equal(places, []Place{{X: 1, Y: 2}}) {
		t.Errorf("got %v, %v", places, err)
	}
}

func TestSwappedDegreesAreRefused(t *testing.T) {
	_, err := ReadPlaces("f", []byte("lat,lon\n-118,34\n"), &Space{Geographic: true})
	if err == nil || !strings.Contains(err.Error(), "looks swapped") {
		t.Errorf("got %v", err)
	}
}
