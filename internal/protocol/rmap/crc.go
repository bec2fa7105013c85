package rmap

// CRC is the check byte of a header or of data: x⁸ + x² + x + 1, least
// significant bit first, from 0. Over bytes and their own CRC it comes to 0.
type CRC uint8

var crcTable = func() (table [256]CRC) {
	const reflected = 0xE0
	for i := range table {
		c := CRC(i)
		for range 8 {
			c = c>>1 ^ reflected*(c&1)
		}
		table[i] = c
	}
	return table
}()

// Add is the CRC after more bytes.
func (c CRC) Add(bytes ...byte) CRC {
	for _, b := range bytes {
		c = crcTable[byte(c)^b]
	}
	return c
}
