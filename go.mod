module github.com/lastmile/lastmile

go 1.26.8

require (
	github.com/BurntSushi/toml v1.6.0
	golang.org/x/text v0.45.0
	gonum.org/v1/gonum v0.17.0
)
