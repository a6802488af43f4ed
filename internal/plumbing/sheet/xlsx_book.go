package sheet

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// An xlsxBook holds what the sheets of a workbook share.
type xlsxBook struct {
	archive *zip.Reader
	strings []string
	kinds   []numberKind // by style
	shift   int
}

// A link leads from one part of a workbook to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

func xlsxSheets(archive *zip.Reader) ([]Sheet, error) {
	b := &xlsxBook{archive: archive}
	name, err := b.workbookPart()
	if err != nil {
		return nil, err
	}
	var workbook struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Link  string `xml:"id,attr"`
			State string `xml:"state,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.decode(name, &workbook); err != nil {
		return nil, err
	}
	if workbook.Properties.From1904 {
		b.shift = 1462
	}
	links, err := b.linksFrom(name)
	if err != nil {
		return nil, err
	}
	worksheets := map[string]string{} // charts are sheets too, and are left out
	for _, l := range links {
		switch path.Base(l.Type) {
		case "worksheet":
			worksheets[l.ID] = l.Target
		case "sharedStrings":
			err = b.readStrings(l.Target)
		case "styles":
			err = b.readStyles(l.Target)
		}
		if err != nil {
			return nil, err
		}
	}
	var sheets []Sheet
	for _, s := range workbook.Sheets {
		if part := worksheets[s.Link]; part != "" && (s.State == "" || s.State == "visible") {
			rows := &xlsxRows{book: b, part: part}
			sheets = append(sheets, Sheet{Next: rows.next, SerialShift: b.shift})
		}
	}
	return sheets, nil
}

func (b *xlsxBook) workbookPart() (string, error) {
	links, err := b.linksFrom("")
	if err != nil {
		return "", err
	}
	for _, l := range links {
		if path.Base(l.Type) == "officeDocument" && path.Ext(l.Target) != ".bin" {
			return l.Target, nil
		}
	}
	return "", errors.New("it is a binary workbook (.xlsb), or no workbook at all")
}

// linksFrom returns a part's links, with their targets as names in the archive.
func (b *xlsxBook) linksFrom(name string) ([]link, error) {
	folder, file := path.Split(name)
	var list struct {
		Links []link `xml:"Relationship"`
	}
	err := b.decode(folder+"_rels/"+file+".rels", &list)
	for i, l := range list.Links {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(l.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		list.Links[i].Target = target
	}
	return list.Links, err
}

func (b *xlsxBook) decode(name string, into any) error {
	d, err := openPart(b.archive, name)
	if err != nil {
		return err
	}
	if err := d.Decode(into); err != nil {
		return fmt.Errorf("its part %s is damaged: %w", name, err)
	}
	return nil
}

func (b *xlsxBook) readStrings(name string) error {
	if find(b.archive, name) == nil {
		return nil // some writers link to one that they do not need
	}
	d, err := openPart(b.archive, name)
	for err == nil {
		_, err = seek(d, "si")
		if err == nil {
			var text string
			text, err = richText(d)
			b.strings = append(b.strings, text)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return fmt.Errorf("its part %s is damaged: %w", name, err)
}

func (b *xlsxBook) readStyles(name string) error {
	if find(b.archive, name) == nil {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := b.decode(name, &styles); err != nil {
		return err
	}
	own := map[int]numberKind{}
	for _, f := range styles.Formats {
		own[f.ID] = codeKind(f.Code)
	}
	for _, style := range styles.Cells {
		kind, found := own[style.ID]
		if !found {
			kind = builtInKind(style.ID)
		}
		b.kinds = append(b.kinds, kind)
	}
	return nil
}
