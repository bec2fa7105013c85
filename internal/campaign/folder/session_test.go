package folder

import (
	"testing"
	"time"
)

func TestTimeIsProgressOnlyWhereItIsABound(t *testing.T) {
	if share := (Session{}).share(0, 100, time.Minute); share != 0 {
		t.Errorf("with no run made, and no bound on time, %v is done", share)
	}
	if share := (Session{Bounds: Bounds{For: 2 * time.Minute}}).share(1, 100, time.Minute); share != 0.5 {
		t.Errorf("after half the time, %v is done", share)
	}
}
