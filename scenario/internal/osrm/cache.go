package osrm

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/lastmile/lastmile/internal/plumbing/durable"
)

// cached returns a tile from the disk, or asks for it and stores it. A damaged file is asked for again.
func (c *Client) cached(ctx context.Context, from, to []Place) (*answer, error) {
	name := fmt.Sprintf("%x", sha256.Sum256([]byte(c.address(from, to))))
	path := filepath.Join(c.CacheDir, name[:2], name[2:]+".json.gz")
	if a := readAnswer(path); a != nil && a.fits(from, to) {
		return a, nil
	}
	a, err := c.tile(ctx, from, to)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return nil, fmt.Errorf("the travel cache: %w; set travel.cache to a folder that can be written", err)
	}
	return a, durable.Write(path, func(w io.Writer) error {
		packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // the level is valid
		return errors.Join(json.NewEncoder(packed).Encode(a), packed.Close())
	})
}

func readAnswer(path string) *answer {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	packed, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil
	}
	a := &answer{}
	data, err = io.ReadAll(io.LimitReader(packed, maxAnswer))
	if err != nil || json.Unmarshal(data, a) != nil {
		return nil
	}
	return a
}
