package table

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\xef\xbb\xbf"
	dosEndOfFile  = "\x1a"
)

// plainText returns content with LF line ends and no byte-order mark. UTF-16
// and UTF-32 become UTF-8, and their name is returned; other bytes stay as
// they are, since a model must print what glpsol would.
func plainText(file string, content []byte) (text []byte, wide string, err error) {
	if hint := binaryFormat(content); hint != "" {
		return nil, "", errorAt(file, "this is not a text file: it looks like %s", hint)
	}
	if codec, name := wideEncoding(content); codec != nil {
		wide = name
		if content, err = codec.NewDecoder().Bytes(content); err != nil {
			return nil, "", errorAt(file, "cannot decode %s: %v", name, err)
		}
	}
	for bytes.HasPrefix(content, []byte(byteOrderMark)) {
		content = content[len(byteOrderMark):]
	}
	content = bytes.TrimRight(content, dosEndOfFile+"\x00")
	if bytes.IndexByte(content, '\r') >= 0 {
		content = bytes.ReplaceAll(content, []byte{'\r'}, carriageReturn(content))
	}
	if at := bytes.IndexByte(content, 0); at >= 0 {
		return nil, "", errorAt(linePlace(file, lineAt(content, at)), "this is not a text file: it holds a zero byte")
	}
	return content, wide, nil
}

// carriageReturn says what a CR stands for: a line end where most lines end
// in one alone, and otherwise nothing, as in glpsol.
func carriageReturn(content []byte) []byte {
	if !bytes.Contains(content, []byte("\r\n")) && bytes.Count(content, []byte{'\r'}) > bytes.Count(content, []byte{'\n'}) {
		return []byte{'\n'}
	}
	return nil
}

func lineAt(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte{'\n'}) }

// wideEncoding recognises UTF-16 and UTF-32 by their mark or, without one, by
// the zero bytes in the first two characters.
func wideEncoding(content []byte) (encoding.Encoding, string) {
	if len(content) < 4 {
		return nil, ""
	}
	const mark = 0xfeff
	starts := func(order binary.ByteOrder) bool {
		first, second := order.Uint16(content), order.Uint16(content[2:])
		return first == mark || 0 < first && first < utf8.RuneSelf && 0 < second && second <= 0xff
	}
	switch {
	case binary.LittleEndian.Uint32(content) == mark:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32"
	case binary.BigEndian.Uint32(content) == mark:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32"
	case starts(binary.LittleEndian):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case starts(binary.BigEndian):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	}
	return nil, ""
}

const (
	zipMagic      = "PK\x03\x04"
	compoundMagic = "\xd0\xcf\x11\xe0"
	gzipMagic     = "\x1f\x8b"
)

// binaryFormat names the formats that are most often mistaken for CSV.
func binaryFormat(content []byte) string {
	switch {
	case bytes.HasPrefix(content, []byte(zipMagic)):
		return "an Excel workbook or a zip archive; save the table as CSV"
	case bytes.HasPrefix(content, []byte(compoundMagic)):
		return "an old Excel workbook (.xls); save the table as CSV"
	case bytes.HasPrefix(content, []byte(gzipMagic)):
		return "a gzip archive; unpack it first"
	}
	return ""
}
