package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign"
)

// Merge joins the folders of all of a campaign's shards, and only reads them.
func Merge(kinds campaign.Kinds, paths []string) (*Record, error) {
	var whole *Record
	holder := map[int64]string{}
	for _, path := range paths {
		r, err := readAny(kinds, path)
		if err != nil {
			return nil, err
		}
		if whole == nil {
			whole = r
		}
		if err := r.fits(whole, path, paths[0]); err != nil {
			return nil, err
		}
		if other, repeated := holder[r.Shard.Number]; repeated {
			return nil, fmt.Errorf("shard %s is repeated, in %s and in %s: name each shard once", r.Shard, other, path)
		}
		holder[r.Shard.Number] = path
		if r != whole {
			whole.Part.Merge(r.Part)
		}
		whole.Wall = max(whole.Wall, r.Wall)
	}
	if err := complete(holder, whole.Shard.Of); err != nil {
		return nil, err
	}
	whole.Shard = campaign.Whole
	return whole, nil
}

func readAny(kinds campaign.Kinds, path string) (*Record, error) {
	r, err := read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s holds no campaign: name the folders that its shards were given as --out", path)
	} else if err != nil {
		return nil, err
	}
	kind, err := kinds.Of(r.Spec)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, r.decode(kind, path)
}

func (r *Record) fits(first *Record, path, firstPath string) error {
	switch why := r.differs(first); {
	case why != "":
		return fmt.Errorf("%s, unlike %s, holds a campaign %s: merge the shards of one campaign", path, firstPath, why)
	case r.Shard.Of != first.Shard.Of:
		return fmt.Errorf("%s holds shard %s, and %s shard %s: merge shards that divide the campaign alike", path, r.Shard, firstPath, first.Shard)
	case r.Runs != first.Runs:
		return fmt.Errorf("%s and %s were given different --runs: run the shorter again with the greater number", path, firstPath)
	case !r.Finished:
		return fmt.Errorf("shard %s in %s is unfinished, with %d runs done: give its %s command again to resume it", r.Shard, path, r.Part.Cases(), r.KindName())
	default:
		return nil
	}
}

func complete(holder map[int64]string, shards int64) error {
	const mostNamed = 20
	var missing []string
	for number := int64(1); number <= shards && len(missing) < mostNamed; number++ {
		if _, held := holder[number]; !held {
			missing = append(missing, campaign.Shard{Number: number, Of: shards}.String())
		}
	}
	switch count := shards - int64(len(holder)); {
	case count == 0:
		return nil
	case count == 1:
		return fmt.Errorf("shard %s is missing: add its folder", missing[0])
	case count > mostNamed:
		return fmt.Errorf("shards %s and %d more are missing: add their folders", strings.Join(missing, ", "), count-mostNamed)
	default:
		return fmt.Errorf("shards %s are missing: add their folders", strings.Join(missing, ", "))
	}
}
