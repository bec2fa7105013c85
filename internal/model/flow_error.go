package model

// FlowError is a mistake in a scenario's traffic that shows only once it is routed.
type FlowError struct {
	Flow int // in Scenario.Traffic
	Err  error
}

func (e *FlowError) Error() string { return e.Err.Error() }
