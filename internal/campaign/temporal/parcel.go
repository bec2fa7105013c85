package temporal

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"

	"github.com/spwemu/spwemu/internal/campaign/soak"
)

const (
	// largestParcel keeps an order, in base64, under Temporal's limit of 2 MiB.
	largestParcel = 1 << 20
	// largestSpec is room for the longest scenario that can be read, escaped.
	largestSpec = 64 << 20
)

func pack(spec soak.Spec) ([]byte, error) {
	var parcel bytes.Buffer
	zip := gzip.NewWriter(&parcel)
	if err := errors.Join(json.NewEncoder(zip).Encode(spec), zip.Close()); err != nil {
		return nil, err
	}
	if parcel.Len() > largestParcel {
		return nil, errors.New("the scenario passes the limit of 1 MiB, compressed, that Temporal carries: use --shard and merge")
	}
	return parcel.Bytes(), nil
}

func unpack(parcel []byte) (spec soak.Spec, err error) {
	zip, err := gzip.NewReader(bytes.NewReader(parcel))
	if err == nil {
		err = json.NewDecoder(io.LimitReader(zip, largestSpec)).Decode(&spec)
	}
	return spec, err
}
