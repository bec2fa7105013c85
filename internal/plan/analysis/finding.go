package analysis

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Check names a static check.
type Check string

// The checks.
const (
	UnreachableHandler   Check = "unreachable_handler"
	UnreachableSource    Check = "unreachable_source"
	SeveralSources       Check = "several_sources"
	SeveralAcknowledgers Check = "several_acknowledgers"
	TimeoutOrder         Check = "timeout_order"
	UnsafeTime           Check = "unsafe_time"
	Overload             Check = "overload"
	ShortPeriod          Check = "short_period"
	TightDeadline        Check = "tight_deadline"
	LegacyDevice         Check = "legacy_device"
	UnguardedEdge        Check = "unguarded_edge"
	SinglePoint          Check = "single_point_of_failure"
	LongCable            Check = "long_cable"
	UnreachableFlow      Check = "unreachable_flow"
	UnreachableAddress   Check = "unreachable_address"
	RoutingLoop          Check = "routing_loop"
	DependencyCycle      Check = "dependency_cycle"
	LinkOverload         Check = "link_overload"
	WatchdogTooShort     Check = "watchdog_too_short"
	TightFlowDeadline    Check = "tight_flow_deadline"
)

// Severity is how much a finding matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // it cannot work at all
	Warning Severity = "warning" // it can go wrong
	Note    Severity = "note"    // it may well be meant
)

func (s Severity) rank() int { return slices.Index([]Severity{Error, Warning, Note}, s) }

// Finding is one result of a check, with the devices and links that it concerns.
type Finding struct {
	Check       Check    `json:"check"`
	Severity    Severity `json:"severity"`
	Explanation string   `json:"explanation"`
	Devices     []string `json:"devices"`
	Links       []string `json:"links"`
}

// analyzer gathers the findings about one scenario.
type analyzer struct {
	*model.Scenario
	plan     *timing.Plan
	tables   *routing.Tables
	stages   stages
	findings []Finding
}

// place is the part of the network that a finding concerns.
type place struct {
	devices []spw.DeviceID
	links   []model.LinkID
}

func at(devices ...spw.DeviceID) place { return place{devices: devices} }

func (a *analyzer) report(check Check, severity Severity, where place, explanation string) {
	f := Finding{Check: check, Severity: severity, Explanation: explanation, Devices: []string{}, Links: []string{}}
	for _, d := range distinct(where.devices) {
		f.Devices = append(f.Devices, a.name(d))
	}
	for _, link := range distinct(where.links) {
		f.Links = append(f.Links, a.LinkName(link))
	}
	a.findings = append(a.findings, f)
}

func distinct[T comparable](all []T) []T {
	seen := map[T]bool{}
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool {
		again := seen[x]
		seen[x] = true
		return again
	})
}

func (a *analyzer) name(d spw.DeviceID) string { return a.Devices[d].Name }

// names lists a few devices in words, and counts the rest.
func (a *analyzer) names(devices []spw.DeviceID) string {
	const most = 4
	var names []string
	for _, d := range devices[:min(most, len(devices))] {
		names = append(names, a.name(d))
	}
	if len(devices) > most {
		names = append(names, fmt.Sprintf("%d more", len(devices)-most))
	}
	return list(names)
}

// interrupts is "interrupt 3" or "interrupts 0-7 and 9".
func interrupts(ids spw.IDSet) string {
	var runs []string
	for first := range ids.All() {
		if first > 0 && ids.Has(first-1) {
			continue
		}
		last, run := first, strconv.Itoa(int(first))
		for last < spw.MostIDs-1 && ids.Has(last+1) {
			last++
		}
		if last > first {
			run += "-" + strconv.Itoa(int(last))
		}
		runs = append(runs, run)
	}
	if ids.Len() == 1 {
		return "interrupt " + runs[0]
	}
	return "interrupts " + list(runs)
}

func list(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
