package campaign

import (
	"context"
	"encoding/json"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
)

func TestRowsThatAreStoredAndResumedAddUpAlike(t *testing.T) {
	const cases, mostInBatch = 500, 7
	work := func(sum *Rows[int64], goal int64) {
		pool := Pool{Jobs: 3, BatchTime: time.Hour, MostInBatch: mostInBatch, Run: func(ctx context.Context, b Batch) (Part, time.Duration, error) {
			if b.Cases > mostInBatch {
				t.Errorf("a batch has %d cases", b.Cases)
			}
			part, err := RunRows(ctx, func(yield func(int64) bool) {
				for n := b.First; n < b.First+b.Cases; n++ {
					if !yield(n) {
						return
					}
				}
			}, func(_ context.Context, n int64) (Row[int64], error) { return NewRow(&result.Result{}, n*n), nil })
			return part, time.Nanosecond, err
		}}
		if err := pool.Work(t.Context(), sum, goal, func() error { return nil }); err != nil {
			t.Fatal(err)
		}
	}
	var whole, stopped, resumed Rows[int64]
	work(&whole, cases)
	work(&stopped, 123)
	stored, _ := json.Marshal(stopped)
	if err := json.Unmarshal(stored, &resumed); err != nil {
		t.Fatal(err)
	}
	work(&resumed, cases)
	if resumed.Digest() != whole.Digest() || stopped.Digest() == whole.Digest() || resumed[100].Kept != 100*100 {
		t.Errorf("resumed with %s, want %s", resumed.Digest(), whole.Digest())
	}
}
