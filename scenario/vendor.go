package scenario

import (
	"slices"

	"github.com/lastmile/lastmile/internal/plumbing/config"
	"github.com/lastmile/lastmile/scenario/internal/catalogue"
	"github.com/lastmile/lastmile/scenario/internal/limits"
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

func (d *decoder) readVendors(vendors, products, premium *config.Table) (all []Vendor, c catalogue.Catalogue) {
	c = catalogue.Catalogue{Names: sortedKeys(products), Share: premium.Field("share").Between(0, 1, 0)}
	c.Products = readWeights(premium.Field("product_weights"))
	c.Quantities = readWeights(premium.Field("quantity_weights"))
	for _, name := range sortedKeys(vendors) {
		t := vendors.Table(name)
		v := Vendor{Name: name, Place: d.readPlace(t), LoadTime: t.Field("load_time").Duration(0)}
		v.Opens, v.Closes = readHours(t, 0, unlimited)
		for _, item := range t.Field("products").Need("list what it stocks").List() {
			v.Products = append(v.Products, item.Name("product", c.Names, ""))
		}
		all = append(all, v)
	}
	for _, name := range c.Names {
		t := products.Table(name)
		c.Volumes = append(c.Volumes, t.Field("volume").Whole(0, limits.Parcels, 1))
		c.Weights = append(c.Weights, t.Field("weight").Positive(1))
		if !slices.ContainsFunc(all, func(v Vendor) bool { return slices.Contains(v.Products, name) }) {
			t.Field("").Fail("is stocked by no vendor; add it to the products of one, or remove it")
		}
	}
	if c.Share > 0 && len(c.Names) == 0 {
		premium.Field("share").Fail("needs something to order; add [product] and [vendor] tables")
	}
	return all, c
}
