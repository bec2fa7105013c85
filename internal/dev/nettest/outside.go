package nettest

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"testing"
)

// Missing skips a test for want of something outside the project. In CI, where
// everything is installed, it fails the test instead.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("SPWEMU_CI") == "1" {
		t.Fatalf("%s is missing", what)
	}
	t.Skipf("%s is missing", what)
}

// Thorough reports whether property tests are to run at their full counts.
func Thorough() bool { return os.Getenv("SPWEMU_THOROUGH") == "1" }

// Vectors reads a CSV file of the folder SPWEMU_VECTORS, each row by its columns' names.
func Vectors(t testing.TB, name string) []map[string]string {
	t.Helper()
	folder := os.Getenv("SPWEMU_VECTORS")
	if folder == "" {
		Missing(t, "SPWEMU_VECTORS, the folder of reference data,")
	}
	file, err := os.Open(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s has %d lines: %v", name, len(records), err)
	}
	rows := make([]map[string]string, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = map[string]string{}
		for column, cell := range record {
			rows[i][records[0][column]] = cell
		}
	}
	return rows
}
