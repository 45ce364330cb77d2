package record

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

var sizePattern = regexp.MustCompile(`^([0-9][0-9,]*(?:\.[0-9]+)?)\s*(?:([kmgt])i?)?(b|bytes?|바이트)?$`)

// SizeDisagrees reports whether a size written in metadata, such as "17408Byte" or "30KByte",
// cannot be the actual size. Rounding either way is allowed, as are units of 1000 or 1024. A bare
// number may be kilobytes. Text that is no size disagrees with nothing.
func SizeDisagrees(stated string, actual int64) bool {
	m := sizePattern.FindStringSubmatch(strings.ToLower(stated))
	if m == nil {
		return false
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(m[1], ",", ""), 64)
	if err != nil {
		return false
	}
	fits := func(power int) bool {
		decimal, binary := math.Pow(1000, float64(power)), math.Pow(1024, float64(power))
		return math.Abs(value*decimal-float64(actual)) < decimal || math.Abs(value*binary-float64(actual)) < binary
	}
	if m[2] != "" {
		return !fits(strings.Index("kmgt", m[2]) + 1)
	}
	return !fits(0) && (m[3] != "" || value == 0 || !fits(1))
}

// SizeAgrees reports whether text is a size, and can be the actual one.
func SizeAgrees(stated string, actual int64) bool {
	return sizePattern.MatchString(strings.ToLower(stated)) && !SizeDisagrees(stated, actual)
}

// SizeCountsFirst reports whether text is the total of the first so many sizes, which may be none or all.
func SizeCountsFirst(stated string, sizes []int64) bool {
	var total int64
	for _, size := range sizes {
		if SizeAgrees(stated, total) {
			return true
		}
		total += size
	}
	return SizeAgrees(stated, total)
}
