package infer

import (
	"fmt"
	"hash/crc32"
	"strings"
)

// seal puts a first line on a guessed scenario, by which [Unedited] knows it.
func seal(text string) string {
	return fmt.Sprintf("# Guessed from an order log. Until you edit it, another guess may replace it (checksum "+
		"%08x).\n%s",
		crc32.ChecksumIEEE([]byte(text)), text)
}

// Unedited reports whether a file is as [Scenario] wrote it, so that replacing it loses nobody's work.
func Unedited(file []byte) bool {
	_, rest, _ := strings.Cut(string(file), "\n")
	return seal(rest) == string(file)
}
