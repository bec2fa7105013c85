package campaign

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is one of several equal shares of a campaign. Shards take cases in turn,
// so they need not know how many there will be.
type Shard struct {
	Number, Of int64 // from 1
}

// Whole is the only shard of a campaign that is not divided.
var Whole = Shard{1, 1}

const mostShards = 1_000_000

// ParseShard reads "2/8".
func ParseShard(text string) (Shard, error) {
	number, of, _ := strings.Cut(text, "/")
	var s Shard
	var errNumber, errOf error
	s.Number, errNumber = strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	s.Of, errOf = strconv.ParseInt(strings.TrimSpace(of), 10, 64)
	if errNumber != nil || errOf != nil || s.Number < 1 || s.Number > s.Of || s.Of > mostShards {
		return s, fmt.Errorf("%q is no shard: write I/N, such as 2/8, with I from 1 to N and N at most 1,000,000", text)
	}
	return s, nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Number, s.Of) }

// Aside follows a count of cases in a summary, to say that they are not all.
func (s Shard) Aside() string {
	if s == Whole {
		return ""
	}
	return " (shard " + s.String() + ")"
}

// MarshalText writes what ParseShard reads.
func (s Shard) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText is ParseShard.
func (s *Shard) UnmarshalText(text []byte) (err error) {
	*s, err = ParseShard(string(text))
	return err
}

// Share is how many of a campaign's cases fall to the shard.
func (s Shard) Share(cases int64) int64 {
	if cases < s.Number {
		return 0
	}
	return (cases-s.Number)/s.Of + 1
}

// Reach is the fewest cases of a campaign that give the shard this share.
func (s Shard) Reach(share int64) int64 { return max(0, s.caseNumber(share-1)+1) }

// caseNumber is the campaign's number for the shard's nth case. Both count from 0.
func (s Shard) caseNumber(nth int64) int64 { return nth*s.Of + s.Number - 1 }
