// Package catalogue draws the premium products of an order, or reads them from a cell of a log.
package catalogue

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
	"github.com/lastmile/lastmile/scenario/internal/limits"
	"github.com/lastmile/lastmile/scenario/internal/order"
	"github.com/lastmile/lastmile/scenario/internal/weighted"
)

// A Catalogue is the premium products, and how orders ask for them.
type Catalogue struct {
	Names   []string
	Volumes []int
	Weights []float64

	Share      float64
	Products   weighted.List[int] // products in an order, less one
	Quantities weighted.List[int] // the quantity of each, less one
}

// Draw returns the items of an order, if it is a premium one. A larger share only adds such orders.
func (c *Catalogue) Draw(seed uint64, id string) (items []order.Item) {
	if c.Share == 0 {
		return nil
	}
	rng := stream.New(seed, "premium "+id)
	if rng.Float64() >= c.Share {
		return nil
	}
	left := slices.Clone(c.Weights)
	for range min(1+c.Products.Pick(rng.Float64()), len(left)) {
		var products weighted.List[int]
		for i, weight := range left {
			products.Add(i, weight)
		}
		i := products.Pick(rng.Float64())
		quantity := 1 + c.Quantities.Pick(rng.Float64())
		items = append(items, order.Item{Product: c.Names[i], Volume: c.Volumes[i] * quantity})
		left[i] = 0
	}
	return items
}

// Parse reads a cell such as "wine:2 + cheese". The result is never nil.
func (c *Catalogue) Parse(cell string) ([]order.Item, error) {
	items := []order.Item{}
	for _, part := range strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune("+;,|", r) }) {
		name, count, counted := strings.Cut(part, ":")
		i := slices.IndexFunc(c.Names, func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) })
		if i < 0 {
			return nil, fmt.Errorf("no vendor stocks the product %.40q; %s",
				strings.TrimSpace(name), input.Suggest(name, c.Names))
		}
		quantity, err := strconv.Atoi(strings.TrimSpace(count))
		if !counted {
			quantity = 1
		} else if err != nil || quantity < 1 || quantity*c.Volumes[i] > limits.Parcels || quantity > limits.Parcels {
			return nil, fmt.Errorf(`the quantity in %.40q must be a whole number from 1, as in "wine:2 + cheese"`, part)
		}
		if k := slices.IndexFunc(items, func(item order.Item) bool { return item.Product == c.Names[i] }); k >= 0 {
			items[k].Volume += quantity * c.Volumes[i]
		} else {
			items = append(items, order.Item{Product: c.Names[i], Volume: quantity * c.Volumes[i]})
		}
	}
	return items, nil
}
