// Package secret keeps the passwords and tokens in servers' addresses out of what is shown or stored.
package secret

import (
	"regexp"
	"strings"
)

const mask = "***"

var (
	login = regexp.MustCompile(`://[^\s"]*@`)
	query = regexp.MustCompile(`(://[^\s"?]*\?)[^\s"']+`)

	// This also finds an address that lacks its scheme, or whose password has spaces or quotes.
	risky = regexp.MustCompile(`(?s)(://|server[^/]*=).*[@?#]`)
)

// HideLogins masks the user and password of each address in a text.
func HideLogins(text string) string { return login.ReplaceAllString(text, "://"+mask+"@") }

// Hide masks the user, the password and the query of each address in a text.
func Hide(text string) string { return query.ReplaceAllString(HideLogins(text), "${1}"+mask) }

// InArgument reports whether a command-line argument, such as KEY=VALUE, may hold a secret.
func InArgument(argument string) bool { return risky.MatchString(argument) }

// HideArgument masks the whole value of a KEY=VALUE that may hold a secret, however badly it is written.
func HideArgument(argument string) string {
	if !InArgument(argument) {
		return argument
	}
	key, _, found := strings.Cut(argument, "=")
	if !found || strings.ContainsAny(key, ":@?") {
		return mask
	}
	return key + "=" + mask
}
