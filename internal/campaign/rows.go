package campaign

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"iter"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/text"
)

// Row is the run of one case, and what its kind of campaign keeps of it.
type Row[T any] struct {
	Case    int64          `json:"case"`
	Verdict result.Verdict `json:"verdict"`
	Digest  string         `json:"digest"`
	// Rules is those that were broken, each once, in the order of the result.
	Rules []model.Rule `json:"rules,omitempty"`
	Kept  T            `json:"kept"`
}

// NewRow is the row of a result, but for its Case.
func NewRow[T any](r *result.Result, kept T) Row[T] {
	row := Row[T]{Verdict: r.Verdict, Digest: r.Digest, Kept: kept}
	for _, v := range r.Violations {
		if !slices.Contains(row.Rules, v.Rule) {
			row.Rules = append(row.Rules, v.Rule)
		}
	}
	return row
}

// Rows is the Part of a kind that keeps a row for each case, in the order of the cases.
type Rows[T any] []Row[T]

// RunRows is Campaign.Run for such a kind.
func RunRows[T any](ctx context.Context, cases iter.Seq[int64], one func(context.Context, int64) (Row[T], error)) (Part, error) {
	var rows Rows[T]
	for n := range cases {
		row, err := one(ctx, n)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		row.Case = n
		rows = append(rows, row)
	}
	return &rows, nil
}

// Cases counts the rows.
func (rows *Rows[T]) Cases() int64 { return int64(len(*rows)) }

func (rows *Rows[T]) String() string { return text.Count(len(*rows), "run") }

// Merge adds rows. Those of a batch come in order, and need no sorting.
func (rows *Rows[T]) Merge(other Part) {
	before := len(*rows)
	*rows = append(*rows, *other.(*Rows[T])...)
	if all := *rows; before > 0 && before < len(all) && all[before-1].Case > all[before].Case {
		slices.SortFunc(all, func(a, b Row[T]) int { return cmp.Compare(a.Case, b.Case) })
	}
}

// Digest covers each case's number, digest and verdict.
func (rows *Rows[T]) Digest() string {
	sum := sha256.New()
	for _, row := range *rows {
		fmt.Fprintln(sum, row.Case, row.Digest, row.Verdict)
	}
	return fmt.Sprintf("%x", sum.Sum(nil)[:8])
}

// Crashed reports whether the emulator failed in any case.
func (rows *Rows[T]) Crashed() bool {
	return slices.ContainsFunc(*rows, func(row Row[T]) bool { return slices.Contains(row.Rules, Crashed) })
}

// MostRows is the limit on the cases of a campaign that keeps a row for each.
const MostRows = 100_000

// RowsInBatch is Outline.MostInBatch for rows of up to so many bytes as JSON.
func RowsInBatch(rowBytes int) int64 { return int64(max(1, (1<<20)/rowBytes)) }
