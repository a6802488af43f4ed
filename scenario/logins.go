package scenario

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/osrm"
)

// logins holds the passwords and tokens of a scenario's servers, by the rest of their addresses.
type logins map[string]osrm.Login

// serverKey matches the dotted path of a server's address, also where it is swept or is inside a swept table.
var serverKey = regexp.MustCompile(`^(sweep\.)?"?travel"?\.(\d+\.)?"?servers?\b`)

// takeFrom returns the tree without its logins. It runs before anything is decoded, so that no label, key, message
// or stored copy can hold one. The path leads from the root to the node to look through.
func (l logins) takeFrom(root, n *config.Node, path []string) (*config.Node, error) {
	var err error
	for _, key := range n.Keys() {
		root, err = l.takeFrom(root, n.Get(key), append(slices.Clip(path), key))
		if err != nil {
			return nil, err
		}
	}
	for i, item := range n.Items() {
		root, err = l.takeFrom(root, item, append(slices.Clip(path), strconv.Itoa(i+1)))
		if err != nil {
			return nil, err
		}
	}
	key := strings.Join(path, ".")
	if !serverKey.MatchString(key) {
		return root, nil
	}
	address, _ := n.Plain().(string)
	if !strings.ContainsAny(address, "@?#") {
		return root, nil
	}
	server, login, err := osrm.ParseServer(address)
	if err != nil {
		return nil, n.Errorf("%s %v", key, err)
	}
	if known, found := l[server]; found && known != login {
		return nil, n.Errorf("%s gives %s a second login; use one, since a server is known by its address", key, server)
	}
	l[server] = login
	return root.Set(path, config.Value(n.Origin, server))
}
