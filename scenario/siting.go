package scenario

// IsSiting reports whether a file or bundled scenario is a siting study.
func IsSiting(name string) bool {
	root, err := open(name, nil)
	return err == nil && root.Get("siting") != nil
}
