package builtin

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// The calendar runs from the year 1 to the year 4000.
const firstSecond, lastSecond = -62135596800, 64092211199

// FormatTime is time2str.
func FormatTime(seconds float64, format string) (string, error) {
	if seconds < firstSecond || seconds > lastSecond {
		return "", errors.New("the time is outside the years 1 to 4000")
	}
	t := time.Unix(int64(Round(seconds)), 0).UTC()
	var out strings.Builder
	for i := 0; i < len(format); i++ {
		if format[i] != '%' {
			out.WriteByte(format[i])
			continue
		}
		if i++; i == len(format) {
			return "", errors.New("the format ends with %")
		}
		field := timeField(t, format[i])
		if field == "" {
			return "", fmt.Errorf("%%%c is not a conversion of time2str", format[i])
		}
		out.WriteString(field)
	}
	return out.String(), nil
}

func timeField(t time.Time, conversion byte) string {
	const letters = "aAbhBdDeFHImMpPRSTyYj"
	layouts := [len(letters)]string{
		"Mon", "Monday", "Jan", "Jan", "January", "02", "01/02/06", "_2", "2006-01-02", "15", "03",
		"01", "04", "PM", "pm", "15:04", "05", "15:04:05", "06", "2006", "002",
	}
	if i := strings.IndexByte(letters, conversion); i >= 0 {
		return t.Format(layouts[i])
	}
	isoYear, isoWeek := t.ISOWeek()
	weekday := int(t.Weekday())
	sinceMonday := (weekday + 6) % 7
	switch conversion {
	case 'C':
		return fmt.Sprintf("%02d", t.Year()/100)
	case 'g':
		return fmt.Sprintf("%02d", isoYear%100)
	case 'G':
		return fmt.Sprintf("%04d", isoYear)
	case 'k':
		return fmt.Sprintf("%2d", t.Hour())
	case 'l':
		return fmt.Sprintf("%2d", (t.Hour()+11)%12+1)
	case 'u':
		return fmt.Sprint(sinceMonday + 1)
	case 'U':
		return fmt.Sprintf("%02d", (t.YearDay()+6-weekday)/7)
	case 'V':
		return fmt.Sprintf("%02d", isoWeek)
	case 'w':
		return fmt.Sprint(weekday)
	case 'W':
		return fmt.Sprintf("%02d", (t.YearDay()+6-sinceMonday)/7)
	case '%':
		return "%"
	}
	return ""
}

// timeScanner reads the parts of a timestamp.
type timeScanner struct {
	rest                                         string
	year, month, day, hour, minute, second, zone int
}

// ParseTime is str2time.
func ParseTime(text, format string) (float64, error) {
	s := timeScanner{rest: text, year: 1970, month: 1, day: 1}
	for i := 0; i < len(format); i++ {
		var err error
		switch c := format[i]; {
		case c == ' ':
		case c != '%':
			err = s.literal(c)
		case i+1 == len(format):
			err = errors.New("the format ends with %")
		default:
			i++
			err = s.conversion(format[i])
		}
		if err != nil {
			return 0, err
		}
	}
	date := time.Date(s.year, time.Month(s.month), s.day, 0, 0, 0, 0, time.UTC)
	if date.Day() != s.day {
		return 0, fmt.Errorf("%s %d has no day %d", time.Month(s.month), s.year, s.day)
	}
	return float64(date.Unix() + int64((s.hour*60+s.minute-s.zone)*60+s.second)), nil
}

func (s *timeScanner) expected(what string) error {
	return fmt.Errorf("expected %s at %q", what, s.rest)
}

func (s *timeScanner) literal(c byte) error {
	if s.rest == "" || s.rest[0] != c {
		return s.expected(fmt.Sprintf("%q", c))
	}
	s.rest = s.rest[1:]
	return nil
}

func (s *timeScanner) conversion(c byte) error {
	if c == '%' {
		return s.literal(c)
	}
	s.rest = strings.TrimLeft(s.rest, " ")
	switch c {
	case 'b', 'h':
		return s.monthName()
	case 'd':
		return s.number(&s.day, "a day", 1, 31)
	case 'H':
		return s.number(&s.hour, "an hour", 0, 23)
	case 'm':
		return s.number(&s.month, "a month", 1, 12)
	case 'M':
		return s.number(&s.minute, "a minute", 0, 59)
	case 'S':
		return s.number(&s.second, "a second", 0, 60)
	case 'Y':
		return s.number(&s.year, "a year", 1, 4000)
	case 'y':
		err := s.number(&s.year, "a year", 0, 99)
		s.year = 1969 + (s.year+31)%100
		return err
	case 'z':
		return s.offset()
	}
	return fmt.Errorf("%%%c is not a conversion of str2time", c)
}

// number reads up to as many digits as most has.
func (s *timeScanner) number(into *int, what string, least, most int) error {
	n, length := 0, 0
	for width := most; width > 0 && length < len(s.rest) && s.rest[length]-'0' < 10; width /= 10 {
		n, length = 10*n+int(s.rest[length]-'0'), length+1
	}
	if length == 0 || n < least || n > most {
		return s.expected(fmt.Sprintf("%s from %d to %d", what, least, most))
	}
	*into, s.rest = n, s.rest[length:]
	return nil
}

func (s *timeScanner) monthName() error {
	for month := time.January; month <= time.December; month++ {
		name, length := month.String(), 0
		for length < min(len(name), len(s.rest)) && s.rest[length]|0x20 == name[length]|0x20 {
			length++
		}
		if length >= 3 {
			s.month, s.rest = int(month), s.rest[length:]
			return nil
		}
	}
	return s.expected("the name of a month")
}

func (s *timeScanner) offset() error {
	if s.literal('Z') == nil {
		s.zone = 0
		return nil
	}
	sign := 1
	if s.literal('-') == nil {
		sign = -1
	} else if s.literal('+') != nil {
		return s.expected("Z, + or -")
	}
	var hours, minutes int
	err := s.number(&hours, "an hour", 0, 23)
	if err == nil && (s.literal(':') == nil || s.rest != "" && s.rest[0]-'0' < 10) {
		err = s.number(&minutes, "a minute", 0, 59)
	}
	s.zone = sign * (60*hours + minutes)
	return err
}
