package profile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lastmile/lastmile/internal/roads/extract"
)

func tagsOf(text string) extract.Tags {
	tags := extract.Tags{}
	for _, tag := range strings.Fields(text) {
		key, value, _ := strings.Cut(tag, "=")
		tags[key] = value
	}
	return tags
}

func TestSpeedsAlongAndAgainstAWay(t *testing.T) {
	for text, want := range map[string]string{ // car, bicycle, foot
		"residential":                                   "25 25, 15 15, 5 5",
		"residential oneway=yes":                        "25 0, 15 4, 5 5",
		"residential oneway=-1":                         "0 25, 4 15, 5 5",
		"residential oneway=yes oneway:bicycle=no":      "25 0, 15 15, 5 5",
		"residential oneway=yes cycleway=opposite":      "25 0, 15 15, 5 5",
		"residential oneway=yes foot=no":                "25 0, 15 0, 0 0",
		"residential junction=roundabout":               "25 0, 15 0, 5 5",
		"residential access=no":                         "0 0, 0 0, 0 0",
		"residential access=no bicycle=yes":             "0 0, 15 15, 0 0",
		"residential vehicle=no motorcar=yes":           "25 25, 0 0, 5 5",
		"residential motor_vehicle:backward=no":         "25 0, 15 15, 5 5",
		"residential motor_vehicle=forestry;delivery":   "25 25, 15 15, 5 5",
		"residential maxheight=6'2\"":                   "0 0, 15 15, 5 5",
		"residential maxheight=default maxweight=3,5":   "25 25, 15 15, 5 5",
		"residential maxweight=1500kg":                  "0 0, 15 15, 5 5",
		"residential surface=sand":                      "20 20, 3 3, 2.5 2.5",
		"residential maxspeed=10":                       "8 8, 10 10, 5 5",
		"primary maxspeed=30mph":                        "38.6 38.6, 15 15, 5 5",
		"primary maxspeed=DE:urban maxspeed:forward=30": "24 40, 15 15, 5 5",
		"primary maxspeed=signals":                      "65 65, 15 15, 5 5",
		"primary bicycle=use_sidepath":                  "65 65, 0 0, 5 5",
		"primary construction=yes":                      "0 0, 0 0, 0 0",
		"motorway":                                      "90 0, 0 0, 0 0",
		"cycleway":                                      "0 0, 15 15, 0 0",
		"footway":                                       "0 0, 4 4, 5 5",
		"footway bicycle=designated":                    "0 0, 15 15, 5 5",
		"pedestrian motor_vehicle=yes":                  "10 10, 4 4, 5 5",
		"steps oneway:foot=yes":                         "0 0, 2 2, 5 0",
	} {
		var got []string
		for _, name := range Names {
			speed := Named(name).Street(tagsOf("highway=" + text)).Speed
			got = append(got, fmt.Sprintf("%.3g %.3g", speed[along], speed[against]))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q, want %s", text, got, want)
		}
	}
}

func TestWhomABarrierStopsAndARestrictionBinds(t *testing.T) {
	for text, want := range map[string]string{
		"barrier=bollard":                                "car",
		"barrier=bollard motor_vehicle=yes":              "",
		"barrier=gate":                                   "",
		"barrier=gate access=no":                         "car bicycle foot",
		"barrier=wall":                                   "car bicycle foot",
		"highway=crossing bicycle=no":                    "",
		"restriction=no_left_turn":                       "car bicycle",
		"restriction=only_right_turn except=psv;bicycle": "car",
		"restriction:bicycle=no_left_turn":               "bicycle",
		"restriction:hgv=no_left_turn":                   "",
		"restriction=no_right_turn_on_red":               "",
	} {
		var got []string
		for _, name := range Names {
			if binds, _ := Named(name).Turn(tagsOf(text)); binds || Named(name).Point(tagsOf(text)).Blocks {
				got = append(got, name)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}
