package rmap

import "strconv"

// Status is what a reply says of its command.
type Status uint8

// The standard's codes; 8 is reserved.
const (
	Success Status = iota
	GeneralError
	UnusedCommand
	InvalidKey
	InvalidDataCRC
	EarlyEOP
	TooMuchData
	EEP
	_
	VerifyBufferOverrun
	NotAuthorised
	RMWLengthError
	InvalidTargetAddress
)

var statusNames = [...]string{
	"success", "general_error", "unused_command", "invalid_key", "invalid_data_crc", "early_eop", "too_much_data",
	"eep", "", "verify_buffer_overrun", "not_authorised", "rmw_length_error", "invalid_target_address",
}

func (s Status) String() string {
	if int(s) < len(statusNames) && statusNames[s] != "" {
		return statusNames[s]
	}
	return "reserved_" + strconv.Itoa(int(s))
}
