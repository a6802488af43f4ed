package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/lastmile/lastmile/internal/plumbing/fixture"
)

// read returns each sheet's rows as "number:cell|cell", with a space between rows and " / " between sheets.
func read(t *testing.T, data []byte) (string, error) {
	t.Helper()
	sheets, err := Visible(fixture.Must(zip.NewReader(bytes.NewReader(data), int64(len(data))))(t))
	var all []string
	for _, s := range sheets {
		var rows []string
		for {
			cells, row, err := s.Next()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				return "", err
			}
			if len(cells) > 0 {
				rows = append(rows, fmt.Sprintf("%d:%s", row, strings.Join(cells, "|")))
			}
		}
		all = append(all, strings.Join(rows, " "))
	}
	return strings.Join(all, " / "), err
}

func zipped(t *testing.T, parts map[string]string) []byte {
	t.Helper()
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for name, text := range parts {
		fixture.Must(io.WriteString(fixture.Must(w.Create(name))(t), text))(t)
	}
	fixture.Must(0, w.Close())(t)
	return b.Bytes()
}

func TestAFormatSaysWhatANumberIs(t *testing.T) {
	for _, c := range []struct {
		value    float64
		format   any // a built-in number or a code
		from1904 bool
		want     string
	}{
		{48.8612, 1, false, "48.8612"},
		{48.8612, 14, false, "48.8612"},
		{45357, `0.0 "days";[Red]\d0`, false, "45357"},
		{45357, 14, false, "2024-03-06"},
		{45357, "[$-x-sysdate]dddd, mmmm dd, yyyy", false, "2024-03-06"},
		{45357, 22, false, "2024-03-06 00:00:00"},
		{45357 - 1462, "yyyy-mm-dd hh:mm", true, "2024-03-06 00:00:00"},
		{45356.39583333334, 14, false, "2024-03-05 09:30:00"},
		{45356.99999999999, 22, false, "2024-03-06 00:00:00"},
		{0.3541666666666667, "h:mm AM/PM", true, "08:30:00"},
		{0, 20, false, "00:00:00"},
		{1, 20, false, "24:00:00"},
		{2.25, "[h]:mm", false, "54:00:00"},
		{8, 20, false, "8"},
	} {
		book, style := excelize.NewFile(), &excelize.Style{}
		if code, ok := c.format.(string); ok {
			style.CustomNumFmt = &code
		} else {
			style.NumFmt = c.format.(int)
		}
		fixture.Must(0, errors.Join(
			book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.from1904}),
			book.SetCellValue("Sheet1", "A1", c.value),
			book.SetCellStyle("Sheet1", "A1", "A1", fixture.Must(book.NewStyle(style))(t)),
		))(t)
		if got, err := read(t, fixture.Must(book.WriteToBuffer())(t).Bytes()); got != "1:"+c.want || err != nil {
			t.Errorf("%v as %v: got %q and %v, want %s", c.value, c.format, got, err, c.want)
		}
	}
}

func TestGapsRunsAndHiddenSheets(t *testing.T) {
	book := excelize.NewFile()
	fixture.Must(book.NewSheet("Hidden"))(t)
	fixture.Must(book.NewSheet("Last"))(t)
	runs := []excelize.RichTextRun{{Text: "a & "}, {Text: "b", Font: &excelize.Font{Bold: true}}}
	fixture.Must(0, errors.Join(
		book.SetCellRichText("Sheet1", "B3", runs),
		book.SetCellValue("Sheet1", "D3", "_x0041_"),
		book.SetCellValue("Hidden", "A1", "old"),
		book.SetSheetVisible("Hidden", false),
		book.SetCellValue("Last", "AB2", 7),
	))(t)
	got, err := read(t, fixture.Must(book.WriteToBuffer())(t).Bytes())
	if want := "3:|a & b||A / 2:" + strings.Repeat("|", 27) + "7"; got != want || err != nil {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
}

func xlsx(t *testing.T, sheet string) []byte {
	link := `<Relationships><Relationship Id="a" Type="x/%s" Target="%s"/></Relationships>`
	return zipped(t, map[string]string{
		"[Content_Types].xml":        "",
		"_rels/.rels":                fmt.Sprintf(link, "officeDocument", "xl/workbook.xml"),
		"xl/workbook.xml":            `<workbook><sheets><sheet r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": fmt.Sprintf(link, "worksheet", "/xl/s.xml"),
		"xl/s.xml":                   sheet,
	})
}

func TestADamagedSheetIsNeverReadInPart(t *testing.T) {
	const sheet = `<x:worksheet><x:sheetData><x:row><x:c><x:f>1+1</x:f><x:v>2</x:v></x:c><x:c/>` +
		`<x:c t="inlineStr"><x:is><x:t>b</x:t><x:rPh><x:t>hint</x:t></x:rPh></x:is></x:c></x:row>` +
		`<x:row><x:c t="str"><x:v>c</x:v></x:c></x:row></x:sheetData></x:worksheet>`
	if got, err := read(t, xlsx(t, sheet)); got != "1:2||b 2:c" || err != nil {
		t.Fatalf("got %q and %v", got, err)
	}
	damaged := []string{strings.Replace(sheet, ">c<", ">c & d<", 1), strings.Replace(sheet, `"str"`, `"s"`, 1)}
	for end := 1; end < len(sheet); end += 3 {
		damaged = append(damaged, sheet[:end])
	}
	for _, text := range damaged {
		if got, err := read(t, xlsx(t, text)); err == nil {
			t.Errorf("%s was read as %q", text, got)
		}
	}
}

const odsContent = `<o:document-content><o:automatic-styles>
<s:style s:name="off"><s:table-properties t:display="false"/></s:style></o:automatic-styles><o:body><o:spreadsheet>
<t:table t:style-name="off"><t:table-row><t:table-cell><x:p>old</x:p></t:table-cell></t:table-row></t:table>
<t:table><t:table-column t:number-columns-repeated="1024"/>
<t:table-header-rows><t:table-row>
 <t:table-cell><o:annotation><x:p>note</x:p></o:annotation><x:p>a<x:s x:c="2"/><x:span>b</x:span></x:p></t:table-cell>
 <t:covered-table-cell/><t:table-cell><x:p>c</x:p></t:table-cell><t:table-cell t:number-columns-repeated="16381"/>
</t:table-row></t:table-header-rows>
<t:table-row t:number-rows-repeated="3"><t:table-cell/></t:table-row>
<t:table-row t:number-rows-repeated="2">
 <t:table-cell t:number-columns-repeated="2" o:value-type="float" o:value="1.25"><x:p>1,3</x:p></t:table-cell>
</t:table-row>
<t:table-row>
 <t:table-cell o:value-type="date" o:date-value="2024-03-06"><x:p>06.03.24 00:00</x:p></t:table-cell>
 <t:table-cell o:value-type="date" o:date-value="2024-03-06T00:00:00"><x:p>06.03.24</x:p></t:table-cell>
 <t:table-cell o:value-type="date" o:date-value="2024-03-05T09:30:00"><x:p>05.03.24</x:p></t:table-cell>
 <t:table-cell o:value-type="time" o:time-value="PT26H05M01.5S"><x:p>02:05</x:p></t:table-cell>
</t:table-row>
<t:table-row t:number-rows-repeated="1048569"><t:table-cell t:number-columns-repeated="16384"/></t:table-row>
</t:table>
<t:table><t:table-row><t:table-cell><x:p>last</x:p></t:table-cell></t:table-row></t:table>
</o:spreadsheet></o:body></o:document-content>`

func TestOpenDocument(t *testing.T) {
	got, err := read(t, zipped(t, map[string]string{"content.xml": odsContent}))
	want := "1:a  b||c 5:1.25|1.25 6:1.25|1.25 " +
		"7:2024-03-06 00:00:00|2024-03-06|2024-03-05T09:30:00|26:05:01.5 / 1:last"
	if got != want || err != nil {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}
	for _, text := range []string{
		odsContent[:len(odsContent)/2],
		strings.Replace(odsContent, `rows-repeated="2"`, `rows-repeated="2000000000"`, 1),
		strings.Replace(odsContent, `columns-repeated="2"`, `columns-repeated="2000000000"`, 1),
	} {
		if _, err := read(t, zipped(t, map[string]string{"content.xml": text})); err == nil {
			t.Errorf("no error for %s", text)
		}
	}
}
