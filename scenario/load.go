package scenario

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/digest"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/secret"
	"github.com/lastmile/lastmile/scenarios"
)

// format is the newest scenario format that this version reads.
const format = 1

// A Sweep is one scenario file, expanded into its cells.
type Sweep struct {
	Name        string
	Description string
	Cells       []*Cell           // with [uncertain], each once for each draw
	Resolved    string            // the TOML after extends and overrides
	Inputs      map[string]string // the SHA-256 of each data file, by path
	Facts       []string          // what was read from the data files
	Notices     []string          // what the user should know, short of an error

	logins   logins
	vehicles map[string]*Vehicle // as the first cell has them
	tree     *config.Node        // with each uncertain input at its central value
	files    *files
}

// Load reads a scenario file, or a bundled scenario by name. Each override is KEY=VALUE, where
// the value is TOML or a bare word. Every cell is checked, so a run cannot fail later on bad input.
func Load(name string, overrides ...string) (*Sweep, error) {
	root, err := open(name, overrides)
	if err != nil {
		return nil, err
	}
	sweep := &Sweep{Inputs: map[string]string{}, logins: logins{}}
	root, err = sweep.logins.takeFrom(root, root, nil)
	if err != nil {
		return nil, err
	}
	if err := sweep.expand(root); err != nil {
		return nil, err
	}
	sweep.Resolved, err = resolved(root)
	return sweep, err
}

func resolved(root *config.Node) (string, error) {
	var text bytes.Buffer
	encoder := toml.NewEncoder(&text)
	encoder.Indent = ""
	err := encoder.Encode(root.Plain())
	return text.String(), err
}

// open returns the tree of a scenario, with all that it extends and the overrides merged in.
func open(name string, overrides []string) (*config.Node, error) {
	root, err := readExtended(name, nil)
	if err != nil {
		return nil, err
	}
	if root.Get("name") == nil {
		stem := strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
		root = root.With("name", config.Value(root.Origin, stem))
	}
	root, err = flattenSweep(root)
	if err != nil {
		return nil, err
	}
	for _, text := range overrides {
		path, value, err := config.ParseAssignment(config.Origin{File: "--set " + secret.HideArgument(text)}, text)
		if err != nil {
			return nil, err
		}
		root, err = override(root, path, value)
		if err != nil {
			return nil, err
		}
	}
	return anchorPrograms(anchorPaths(root)), nil
}

// readExtended reads a file and those that it extends. within lists the files that led here.
func readExtended(name string, within []string) (*config.Node, error) {
	from := config.Origin{File: name, Dir: filepath.Dir(name)}
	data, bundled := scenarios.File(name)
	if info, err := os.Stat(name); !bundled || err == nil && !info.IsDir() {
		data, err = input.ReadFile(name)
		if err != nil {
			if filepath.Ext(name) == "" && from.Dir == "." {
				return nil, from.Errorf("no such file or bundled scenario; %s", input.Suggest(name, scenarios.Names()))
			}
			return nil, err
		}
	}
	own, err := config.Parse(from, data)
	if err != nil {
		return nil, err
	}
	own, err = flattenSweep(flattenUncertain(own))
	if err != nil {
		return nil, err
	}
	top := config.Read(own, "")
	if newer := top.Field("format"); newer.Whole(1, config.Largest, format) > format {
		return nil, newer.Errorf("is %v, and this version of lastmile reads up to format %d; upgrade it",
			newer.Node().Plain(), format)
	}
	extends := top.Field("extends")
	if !extends.Present() {
		return own, nil
	}
	parent := extends.Path()
	if parent == "" {
		return nil, extends.Errorf("must name a file or a bundled scenario")
	}
	if _, err := os.Stat(parent); err != nil || filepath.Ext(parent) == "" {
		parent = extends.Text("")
		if !slices.Contains(scenarios.Names(), parent) {
			return nil, extends.Errorf("names %s, which does not exist; paths are relative to this file",
				extends.Path())
		}
	}
	within = append(within, name)
	if slices.ContainsFunc(within, func(seen string) bool { return sameFile(seen, parent) }) {
		return nil, extends.Errorf("makes a cycle: %s -> %s; remove one link", strings.Join(within, " -> "), parent)
	}
	base, err := readExtended(parent, within)
	if err != nil {
		return nil, err
	}
	merged := config.Merge(base, own.With("extends", nil))
	merged.Origin = own.Origin
	return merged, nil
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return a == b || errA == nil && errB == nil && os.SameFile(x, y)
}

// pathKeys are the keys whose values are paths.
var pathKeys = [][]string{
	{"orders", "file"},
	{"demand", "zones"},
	{"travel", "distances"}, {"travel", "durations"}, {"travel", "cache"}, {"travel", "map"},
	{"siting", "points"}, {"siting", "blocks"},
}

// anchorPaths makes paths absolute, so that the resolved scenario runs from anywhere.
func anchorPaths(root *config.Node) *config.Node {
	keys := slices.Clone(pathKeys)
	for _, name := range root.Get("zone").Keys() {
		keys = append(keys, []string{"zone", name, "file"})
	}
	for _, key := range keys {
		table := root.Get(key[:len(key)-1]...)
		if !table.IsTable() {
			continue
		}
		f := config.Read(table, "").Field(key[len(key)-1])
		if path := f.Path(); path != "" {
			if absolute, err := filepath.Abs(path); err == nil {
				root, _ = root.Set(key, config.Value(f.Node().Origin, absolute)) // the key is there
			}
		}
	}
	return root
}

// files reads and parses each data file once for a whole sweep.
type files struct {
	sweep  *Sweep
	parsed map[string]any
	hasher digest.Hasher
}

// cached returns the parsed form of the file that f names, or the zero value after noting a
// fault. The key tells apart the ways of parsing one file.
func cached[T any](d *decoder, f config.Field, key string, parse func(file string, data []byte) (T, error)) T {
	var value T
	path := f.Path()
	if path == "" {
		return value
	}
	key = path + "\x00" + key
	if done, found := d.parsed[key].(T); found {
		return done
	}
	if _, err := os.Stat(path); os.IsNotExist(err) {
		f.Fail("names %s, which does not exist; paths are relative to the file that names them", path)
		return value
	}
	data, err := input.ReadFile(path)
	if err == nil {
		d.sweep.Inputs[path] = fmt.Sprintf("%x", sha256.Sum256(data))
		value, err = parse(path, data)
	}
	if err != nil {
		d.dataFaults = append(d.dataFaults, err)
		var zero T
		return zero
	}
	d.parsed[key] = value
	return value
}

func (s *Sweep) notice(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(s.Notices, text) {
		s.Notices = append(s.Notices, text)
	}
}
