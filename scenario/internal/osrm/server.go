package osrm

import (
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/secret"
)

// A Login is the secret part of a server's address. It goes into requests, and nowhere else.
type Login struct {
	user, password string
	query          string // as written
}

// loginName matches the names that hosted servers give to a token. Any other part of a query could change the
// answers, which are cached without it.
var loginName = regexp.MustCompile(`(?i)key|token|secret|auth|pass|pwd|sig|code|credential|app_?id|client|user`)

// ParseServer splits an address into what may be shown and what may not. Its errors quote none of it.
func ParseServer(address string) (server string, login Login, err error) {
	u, err := url.Parse(address)
	isWeb := err == nil && u.Host != "" && (u.Scheme == "http" || u.Scheme == "https")
	// A password with a / or a ? in it can leave something that passes for a host.
	if !isWeb || strings.Contains(address, "#") || strings.Contains(u.RawQuery, "@") ||
		strings.Count(u.Path, "@") > strings.Count(u.Path, "/@") {
		return "", Login{}, errors.New(`must be an address such as "http://localhost:5000"; ` +
			"in a password or a token, write @ / ? # % and a space as %40 %2F %3F %23 %25 and %20")
	}
	for pair := range strings.SplitSeq(u.RawQuery, "&") {
		if name, _, _ := strings.Cut(pair, "="); pair != "" && !loginName.MatchString(name) {
			return "", Login{}, errors.New(`may have only a token in its query, named such as "key" or "access_token"`)
		}
	}
	login = Login{user: u.User.Username(), query: u.RawQuery}
	login.password, _ = u.User.Password()
	if u.User == nil && !strings.Contains(address, "?") {
		return address, login, nil
	}
	u.User = nil
	u.RawQuery = ""
	u.ForceQuery = false
	return u.String(), login, nil
}

func (l Login) sign(request *http.Request) {
	if l.user != "" || l.password != "" {
		request.SetBasicAuth(l.user, l.password)
	}
	if l.query != "" {
		request.URL.RawQuery += "&" + l.query
	}
}

// hide masks the login in what a server or a proxy has said, which may repeat the request.
func (l Login) hide(text string) string {
	values := []string{l.password}
	for pair := range strings.SplitSeq(l.query, "&") {
		_, value, _ := strings.Cut(pair, "=")
		plain, _ := url.QueryUnescape(value) // empty if it cannot be decoded
		values = append(values, value, plain)
	}
	for _, value := range values {
		if value != "" {
			text = strings.ReplaceAll(text, value, "***")
		}
	}
	return secret.Hide(text)
}
