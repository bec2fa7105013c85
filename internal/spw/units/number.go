// Package units reads times, rates, sizes and whole numbers as people type
// them, exactly. Every error says what to type instead. It imports only the
// vocabulary.
//
// It is the emulator's inside and not for import.
package units

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

// These bound the arithmetic; no value that fits in 64 bits needs more.
const (
	maxLength   = 100
	maxExponent = 200
)

var (
	errTooLarge = errors.New("too large")
	errFraction = errors.New("not whole")

	basedPattern   = regexp.MustCompile(`^(0[xX][0-9a-fA-F][0-9a-fA-F_]*|0b[01][01_]*|0o[0-7][0-7_]*)\s*(.*)$`)
	decimalPattern = regexp.MustCompile(`^([0-9][0-9_]*\.?[0-9_]*|\.[0-9][0-9_]*)(?:[eE]([-+]?[0-9]+))?\s*(.*)$`)
)

// quantity is a number that is not negative, and the text after it.
type quantity struct {
	value *big.Rat
	unit  string
}

// split reads the number at the start of text. The example goes into errors.
func split(text, what, example string) (quantity, error) {
	if len(text) > maxLength {
		return quantity{}, fmt.Errorf("%.20q... is too long for %s: write it like %s", text, what, example)
	}
	s := strings.TrimPrefix(strings.Join(strings.Fields(text), " "), "+")
	if strings.HasPrefix(s, "-") {
		return quantity{}, fmt.Errorf("%q is negative: write %s of 0 or more, like %s", text, what, example)
	}
	if strings.Contains(s, ",") {
		return quantity{}, fmt.Errorf("%q has a comma: write a decimal point (1.5), thousands as 1000 or 1_000, and a list in [brackets]", text)
	}
	if m := basedPattern.FindStringSubmatch(s); m != nil {
		n, _ := new(big.Int).SetString(strings.ReplaceAll(m[1], "_", ""), 0)
		return quantity{new(big.Rat).SetInt(n), m[2]}, nil
	}
	m := decimalPattern.FindStringSubmatch(s)
	if m == nil {
		return quantity{}, fmt.Errorf("%q is not %s: write it like %s", text, what, example)
	}
	exponent, _ := strconv.Atoi(m[2]) // 0 when absent, and the nearest int when huge
	if exponent > maxExponent || exponent < -maxExponent {
		return quantity{}, fmt.Errorf("%q has an exponent out of range: write it like %s", text, example)
	}
	return quantity{decimal(m[1], exponent), m[3]}, nil
}

func decimal(digits string, exponent int) *big.Rat {
	whole, fraction, _ := strings.Cut(strings.ReplaceAll(digits, "_", ""), ".")
	n, _ := new(big.Int).SetString(whole+fraction, 10)
	exponent -= len(fraction)
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		return new(big.Rat).SetFrac(n, power)
	}
	return new(big.Rat).SetInt(n.Mul(n, power))
}

// bareZero reports whether the quantity is 0, which is the same in any unit.
func (q quantity) bareZero() bool { return q.unit == "" && q.value.Sign() == 0 }

// times is the quantity in its smallest unit.
func (q quantity) times(scale int64) (int64, error) {
	product := new(big.Rat).Mul(q.value, new(big.Rat).SetInt64(scale))
	switch {
	case !product.IsInt():
		return 0, errFraction
	case !product.Num().IsInt64():
		return 0, errTooLarge
	}
	return product.Num().Int64(), nil
}

// ParseInt reads a whole number that is not negative: 31, 0x1F, 1_000 or 1e6.
// A leading zero does not make it octal.
func ParseInt(text string) (int64, error) {
	if n, err := strconv.ParseUint(text, 10, 63); err == nil {
		return int64(n), nil
	}
	n, err := whole(text, 63)
	return int64(n), err
}

// ParseSeed is ParseInt for all 64 bits.
func ParseSeed(text string) (spw.Seed, error) {
	n, err := whole(text, 64)
	return spw.Seed(n), err
}

func whole(text string, bits int) (uint64, error) {
	q, err := split(text, "a whole number", "31 or 0x1F")
	switch {
	case err != nil:
		return 0, err
	case q.unit != "" || !q.value.IsInt():
		return 0, fmt.Errorf("%q is not a whole number: write it like 31 or 0x1F, with no unit", text)
	case q.value.Num().BitLen() > bits:
		return 0, fmt.Errorf("%q is too large: write a number below 2^%d", text, bits)
	}
	return q.value.Num().Uint64(), nil
}
