package parser

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	// maxFileBytes keeps every offset within 32 bits.
	maxFileBytes = 2 << 30
	// maxStreamBytes bounds input whose size is unknown until it is read: a
	// .gz file or a pipe. A whole country's data is about 250 MiB.
	maxStreamBytes = 768 << 20
)

// Source is the text of one file. Its bytes are kept as they are, because
// printf must write the bytes that glpsol would; only a byte-order mark,
// UTF-16 and bare CR line ends are undone.
type Source struct {
	Name string
	text string

	lineOnce   sync.Once
	lineStarts []int32

	mutex        sync.Mutex
	valueOffsets map[int][]int32 // by the start of a run; see Run.Span
}

// ReadSource reads a file, and unpacks it if it is compressed with gzip.
func ReadSource(path string) (*Source, error) {
	content, err := readFile(path)
	if err == nil && bytes.HasPrefix(content, []byte("\x1f\x8b")) {
		content, err = unpack(content)
	}
	if err != nil {
		if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
			err = pathError.Err
		}
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return NewSource(path, content), nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return readStream(file)
	}
	if info.Size() >= maxFileBytes {
		return nil, fmt.Errorf("it is over the limit of %d GiB for one file", maxFileBytes>>30)
	}
	content := make([]byte, info.Size())
	_, err = io.ReadFull(file, content)
	return content, err
}

func unpack(packed []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, fmt.Errorf("damaged gzip file: %w", err)
	}
	content, err := readStream(reader)
	if err != nil && !errors.Is(err, errStreamTooLong) {
		return nil, fmt.Errorf("damaged gzip file: %w", err)
	}
	return content, err
}

var errStreamTooLong = errors.New("it is over the limit of 768 MiB for an unpacked .gz file or a pipe")

// readStream gathers chunks, so that refusing an endless stream costs no more
// memory than the limit.
func readStream(reader io.Reader) ([]byte, error) {
	var chunks [][]byte
	for total := 0; total <= maxStreamBytes; {
		chunk := make([]byte, 0, min(max(total, 1<<16), 1<<24))
		for len(chunk) < cap(chunk) {
			n, err := reader.Read(chunk[len(chunk):cap(chunk)])
			chunk = chunk[:len(chunk)+n]
			if err == io.EOF {
				return bytes.Join(append(chunks, chunk), nil), nil
			} else if err != nil {
				return nil, err
			}
		}
		chunks = append(chunks, chunk)
		total += len(chunk)
	}
	return nil, errStreamTooLong
}

// Text returns the whole text.
func (s *Source) Text() string { return s.text }

// NewSource takes over content, which the caller must not change afterwards.
func NewSource(name string, content []byte) *Source {
	content = bytes.TrimPrefix(decodeUTF16(content), []byte("\ufeff"))
	if bytes.IndexByte(content, '\n') < 0 {
		content = bytes.ReplaceAll(content, []byte("\r"), []byte("\n"))
	}
	return &Source{Name: name, text: unsafe.String(unsafe.SliceData(content), len(content))}
}

// decodeUTF16 recognises UTF-16 by its byte-order mark, or by the zero half of
// its first two characters.
func decodeUTF16(content []byte) []byte {
	if len(content) < 2 {
		return content
	}
	zeroAt := func(i int) bool {
		return len(content) >= 4 && content[i] == 0 && content[i+2] == 0 && content[1-i] != 0
	}
	var order unicode.Endianness
	switch {
	case content[0] == 0xff && content[1] == 0xfe, zeroAt(1):
		order = unicode.LittleEndian
	case content[0] == 0xfe && content[1] == 0xff, zeroAt(0):
		order = unicode.BigEndian
	default:
		return content
	}
	decoded, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(content)
	if err != nil {
		return content
	}
	return decoded
}

// decodeRune reads one character as UTF-8 or, failing that, as Windows-1252.
func decodeRune(text string) (rune, int) {
	r, size := utf8.DecodeRuneInString(text)
	if r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(text[0])
	}
	return r, size
}

func toUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var decoded strings.Builder
	for text != "" {
		r, size := decodeRune(text)
		decoded.WriteRune(r)
		text = text[size:]
	}
	return decoded.String()
}

// line returns the number of the line that holds an offset, and its bounds.
func (s *Source) line(offset int) (number, start, end int) {
	s.lineOnce.Do(func() {
		s.lineStarts = []int32{0}
		for at := 0; ; {
			next := strings.IndexByte(s.text[at:], '\n')
			if next < 0 {
				return
			}
			at += next + 1
			s.lineStarts = append(s.lineStarts, int32(at))
		}
	})
	number = sort.Search(len(s.lineStarts), func(i int) bool { return int(s.lineStarts[i]) > offset })
	start, end = int(s.lineStarts[number-1]), len(s.text)
	if number < len(s.lineStarts) {
		end = int(s.lineStarts[number]) - 1
	}
	return number, start, end
}

// Line returns the span of a line, counting from 1, or the zero Span if there is none.
func (s *Source) Line(number int) Span {
	if s.line(0); number < 1 || number > len(s.lineStarts) {
		return Span{}
	}
	_, start, end := s.line(int(s.lineStarts[number-1]))
	return Span{s, start, start + len(strings.TrimRight(s.text[start:end], "\r"))}
}

// Span is a range of bytes in a source. The zero Span is no place at all.
type Span struct {
	Source     *Source
	Start, End int
}

// Text returns the spanned text as UTF-8.
func (s Span) Text() string { return toUTF8(s.Source.text[s.Start:s.End]) }

// Line returns the number of the line where the span starts, counting from 1.
func (s Span) Line() int {
	number, _, _ := s.Source.line(s.Start)
	return number
}

// String returns "file:line:column". Columns count characters, from 1.
func (s Span) String() string {
	if s.Source == nil {
		return ""
	}
	number, start, _ := s.Source.line(s.Start)
	return fmt.Sprintf("%s:%d:%d", s.Source.Name, number, utf8.RuneCountInString(s.Source.text[start:s.Start])+1)
}

func (s Span) through(last Span) Span {
	s.End = last.End
	return s
}
