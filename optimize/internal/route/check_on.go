//go:build checked

package route

// checked switches on the assertions of check.go.
const checked = true
