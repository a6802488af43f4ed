//go:build !checked

package route

// checked is set by the build tag of that name.
const checked = false
