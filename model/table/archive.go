package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	// maxUnpackedSize is over ten million cells, far above a university's catalogue.
	maxUnpackedSize = 512 << 20
	// maxHeldTags bounds the XML that excelize holds as structs: all but the
	// sheets, and mainly the shared strings, at four tags each.
	maxHeldTags = 10_000_000
)

// checkArchive applies the limits and verifies the checksums. Excelize would
// take a damaged sheet for a shorter one.
func checkArchive(content []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil {
		return damaged(err)
	}
	var size uint64
	isWorkbook := false
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxUnpackedSize+1); size > maxUnpackedSize {
			return fmt.Errorf("unpacked, the workbook is larger than the limit of %d MB", maxUnpackedSize>>20)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return errors.New("this archive is not an .xlsx workbook; save the table as .xlsx or .csv")
	}
	held := 0
	for _, part := range archive.File {
		tags, err := checkPart(part)
		if err != nil {
			return damaged(fmt.Errorf("%s: %w", part.Name, err))
		}
		if !isWorksheet(part.Name) {
			held += tags
		}
	}
	if held > maxHeldTags {
		return fmt.Errorf("the workbook's texts and styles pass the limit of %d million XML tags; save the table as .csv", maxHeldTags/1_000_000)
	}
	return nil
}

func checkPart(part *zip.File) (tags int, err error) {
	reader, err := part.Open()
	if err != nil {
		return 0, err
	}
	var seen survey
	_, err = io.Copy(&seen, io.LimitReader(reader, maxUnpackedSize))
	if err == nil && isWorksheet(part.Name) && !bytes.Contains(seen.tail, []byte("worksheet>")) {
		err = io.ErrUnexpectedEOF
	}
	return seen.tags, errors.Join(err, reader.Close())
}

func isWorksheet(part string) bool {
	return strings.HasPrefix(part, "xl/worksheets/") && strings.HasSuffix(part, ".xml")
}

// A survey counts the tags written to it, and keeps the end.
type survey struct {
	tags int
	tail []byte
}

func (s *survey) Write(p []byte) (int, error) {
	const keep = 256
	s.tags += bytes.Count(p, []byte{'<'})
	s.tail = append(s.tail, p[max(0, len(p)-keep):]...)
	s.tail = s.tail[max(0, len(s.tail)-keep):]
	return len(p), nil
}
