package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// browse opens a folder's report, and returns a function that evaluates JavaScript in it. The test
// fails on any console error, and on any request but that for the page.
func browse(t *testing.T, dir string) func(script string) string {
	t.Helper()
	browser := os.Getenv("LASTMILE_CHROME")
	if browser == "" {
		t.Skip("needs a browser: set LASTMILE_CHROME to Chromium's path")
	}
	ctx, stop := context.WithTimeout(context.Background(), 2*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))...)
	ctx, closeTab := chromedp.NewContext(ctx)
	page := "file://" + filepath.Join(dir, "report.html")
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	t.Cleanup(func() {
		defer stop()
		defer quit()
		defer closeTab()
		// A last message and a second visit mark the ends of the two streams.
		fixture.Must(chromedp.Run(ctx, chromedp.Evaluate[bool](`console.log("the end"), true`)))(t)
		fixture.Must(0, chromedp.Do(ctx, chromedp.Navigate(page+"?again")))(t)
		for message, err := range messages {
			if err != nil || !strings.Contains(fmt.Sprint(message), "the end") {
				t.Errorf("the console has %v, %v", message, err)
			}
			break
		}
		for e, err := range requests {
			if url := fixture.Must(e, err)(t).Request.URL; url == page+"?again" {
				break
			} else if url != page && !strings.HasPrefix(url, "data:") {
				t.Errorf("the page requested %s", url)
			}
		}
	})
	fixture.Must(0, chromedp.Do(ctx, chromedp.Navigate(page)))(t)
	return func(script string) string {
		t.Helper()
		const helpers = `
			const all = (s) => [...document.querySelectorAll(s)];
			const set = (s, key, v) => {
				const e = all(s).at(-1);
				e[key] = v;
				e.dispatchEvent(new Event("input"));
				e.dispatchEvent(new Event("change"));
			};`
		return fixture.Must(chromedp.Run(ctx, chromedp.Evaluate[string](fmt.Sprintf("{ %s %s }", helpers, script))))(t)
	}
}

func exported(t *testing.T, dir, table string) (rows []map[string]string) {
	t.Helper()
	text := string(fixture.Must(os.ReadFile(filepath.Join(dir, table+".csv")))(t))
	lines := fixture.Must(csv.NewReader(strings.NewReader(text)).ReadAll())(t)
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func number(text string) float64 { x, _ := strconv.ParseFloat(text, 64); return x }

func TestThePageShowsTheTables(t *testing.T) {
	const hostile = "<script>document.title='x'</script>"
	dir := t.TempDir()
	strategy := fmt.Sprintf(`strategy={%q={fleet=[{at="depot",vehicle="van",count=2}]}}`, hostile)
	lastmile(t, runArgs(dir, "--set", strategy)...)
	lastmile(t, "export", dir)
	eval := browse(t, dir)
	title, scripts := eval("document.title"), eval("`${document.scripts.length}`")
	if title != "tiny · lastmile" || scripts != "2" {
		t.Errorf("a name ran as a script: the title is %q, with %s scripts", title, scripts)
	}
	drawn := strings.Split(eval(`all("figure.wide text").map((e) => e.textContent).join("|")`), "|")
	for i, row := range exported(t, dir, "summary") {
		text := eval(fmt.Sprintf(`[...all("tbody tr")[%d].cells].map((e) => e.textContent).join("|")`, i))
		cells := strings.Split(text, "|")
		low, _, _ := strings.Cut(cells[3], " ")
		for column, shown := range map[string]string{
			"cost_per_parcel": cells[2], "cost_per_parcel_lo": low,
			"value_of_information": cells[6], "co2_g_per_parcel": cells[7],
		} {
			if want := number(row[column]); math.Abs(number(shown)-want) > 5e-4*max(want, 1) {
				t.Errorf("%s shows as %s, and is %g", column, shown, want)
			}
		}
		name := row["strategy"] + " · " + row["policy"]
		if cells[0] != name || !slices.Contains(drawn, name) || !slices.Contains(drawn, cells[2]) {
			t.Errorf("%q: the row is %q, and the chart has %q", name, cells, drawn)
		}
	}

	eval(`set("#compare", "checked", true); set("#day", "value", "3");
		set("select.cell", "value", all("select.cell")[0].options.length - 1);
		set("#time", "value", 11 * 3600); ""`)
	for k := range 2 {
		name := eval(fmt.Sprintf(`all("select.cell")[%d].selectedOptions[0].text`, k))
		placed, delivered := 0, 0
		for _, o := range exported(t, dir, "orders") {
			if o["strategy"]+" · "+o["policy"] == name && o["day"] == "3" && number(o["placed_s"]) <= 11*3600 {
				placed++
				if o["outcome"] == "delivered" && number(o["delivery_s"]) < 11*3600+1 {
					delivered++
				}
			}
		}
		got := eval(fmt.Sprintf(`all(".status")[%d].textContent + ", " +
			all(".map")[%[1]d].querySelectorAll('.order:not([r="0"])').length`, k))
		if want := fmt.Sprintf("%d orders placed, %d delivered, %[1]d", placed, delivered); got != want || placed == 0 {
			t.Errorf("%s at 11:00: got %q, want %q", name, got, want)
		}
	}
	saved := eval(`var blob; URL.createObjectURL = (b) => ((blob = b), "#");
		HTMLAnchorElement.prototype.click = () => {};
		all(".save")[0].click(); blob.type + (blob.size > 1000)`)
	if clock := eval(`all("#clock")[0].textContent`); clock != "11:00" || saved != "image/svg+xmltrue" {
		t.Errorf("the clock shows %s, and saving gave %s", clock, saved)
	}
}

func TestTheSitingPageFollowsItsSlider(t *testing.T) {
	dir := t.TempDir()
	lastmile(t, "site", "city-blocks", "--out", dir, "--set", "siting.centres=4")
	got := browse(t, dir)(`[1, 4].map((n) => (set("#centres", "value", n), all(".centre").length)) +
		" of " + all("#grid rect").length`)
	if got != "1,4 of 80" {
		t.Error(got)
	}
}
