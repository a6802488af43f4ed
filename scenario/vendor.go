package scenario

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/internal/plumbing/input"
	"github.com/lastmile/lastmile/internal/plumbing/stream"
)

// A Vendor sells premium products, which a vehicle collects on its way to the customer.
type Vendor struct {
	Name          string
	Place         Place
	Products      []string
	LoadTime      float64 // per visit, on top of the vehicle's stop time
	Opens, Closes float64
}

// An Item is an order's amount of one premium product.
type Item struct {
	Product string
	Volume  int // in parcels of vehicle capacity
}

// A catalogue is the premium products, and how orders ask for them.
type catalogue struct {
	names   []string
	volumes []int
	weights []float64

	share      float64
	items      weighted[int] // products in an order, less one
	quantities weighted[int] // units of each, less one
}

func (d *decoder) readVendors(vendors, products, premium *config.Table) (all []Vendor, c catalogue) {
	c = catalogue{names: sortedKeys(products), share: premium.Field("share").Between(0, 1, 0)}
	c.items = readWeights(premium.Field("product_weights"))
	c.quantities = readWeights(premium.Field("quantity_weights"))
	for _, name := range sortedKeys(vendors) {
		t := vendors.Table(name)
		v := Vendor{Name: name, Place: d.readPlace(t), LoadTime: t.Field("load_time").Duration(0)}
		v.Opens, v.Closes = readHours(t, 0, unlimited)
		for _, item := range t.Field("products").Need("list what it stocks").List() {
			v.Products = append(v.Products, item.Name("product", c.names, ""))
		}
		all = append(all, v)
	}
	for _, name := range c.names {
		t := products.Table(name)
		c.volumes = append(c.volumes, t.Field("volume").Whole(0, maxParcels, 1))
		c.weights = append(c.weights, t.Field("weight").Positive(1))
		if !slices.ContainsFunc(all, func(v Vendor) bool { return slices.Contains(v.Products, name) }) {
			t.Field("").Fail("is stocked by no vendor; add it to the products of one, or remove it")
		}
	}
	if c.share > 0 && len(c.names) == 0 {
		premium.Field("share").Fail("needs something to order; add [product] and [vendor] tables")
	}
	return all, c
}

// draw returns the items of an order, if it is a premium one. A larger share only adds such orders.
func (c *catalogue) draw(seed uint64, id string) (items []Item) {
	if c.share == 0 {
		return nil
	}
	rng := stream.New(seed, "premium "+id)
	if rng.Float64() >= c.share {
		return nil
	}
	left := slices.Clone(c.weights)
	for range min(1+c.items.pick(rng.Float64()), len(left)) {
		var products weighted[int]
		for i, weight := range left {
			products.add(i, weight)
		}
		i := products.pick(rng.Float64())
		items = append(items, Item{c.names[i], c.volumes[i] * (1 + c.quantities.pick(rng.Float64()))})
		left[i] = 0
	}
	return items
}

// parse reads a cell such as "wine:2 + cheese". The result is never nil.
func (c *catalogue) parse(cell string) ([]Item, error) {
	items := []Item{}
	for _, part := range strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune("+;,|", r) }) {
		name, count, counted := strings.Cut(part, ":")
		i := slices.IndexFunc(c.names, func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) })
		if i < 0 {
			return nil, fmt.Errorf("no vendor stocks the product %.40q; %s",
				strings.TrimSpace(name), input.Suggest(name, c.names))
		}
		quantity, err := strconv.Atoi(strings.TrimSpace(count))
		if !counted {
			quantity = 1
		} else if err != nil || quantity < 1 || quantity*c.volumes[i] > maxParcels || quantity > maxParcels {
			return nil, fmt.Errorf(`the quantity in %.40q must be a whole number from 1, as in "wine:2 + cheese"`, part)
		}
		if k := slices.IndexFunc(items, func(item Item) bool { return item.Product == c.names[i] }); k >= 0 {
			items[k].Volume += quantity * c.volumes[i]
		} else {
			items = append(items, Item{c.names[i], quantity * c.volumes[i]})
		}
	}
	return items, nil
}
