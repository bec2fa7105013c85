package temporal

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"

	"github.com/spwemu/spwemu/internal/campaign"
)

const (
	// largestPacked keeps a request, in base64, under Temporal's limit of 2 MiB.
	largestPacked = 1 << 20
	// largestSpec is room for the longest scenario that can be read, escaped.
	largestSpec = 64 << 20
)

func pack(spec campaign.Spec) ([]byte, error) {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(zip).Encode(spec), zip.Close()); err != nil {
		return nil, err
	}
	if packed.Len() > largestPacked {
		return nil, errors.New("the scenario passes the limit of 1 MiB, compressed, that Temporal carries: use --shard and merge")
	}
	return packed.Bytes(), nil
}

func unpack(packed []byte) (spec campaign.Spec, err error) {
	zip, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		err = json.NewDecoder(io.LimitReader(zip, largestSpec)).Decode(&spec)
	}
	return spec, err
}
