package sim

import (
	"strconv"

	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// longestWindow keeps a window's picoseconds within an HDL integer, and tells
	// a slow simulator from one that hangs.
	longestWindow = 100 * spw.Microsecond
	// longestRequest fits in any pipe, so a write never waits for a simulator that is itself writing.
	longestRequest = 4000
)

type change struct {
	at           spw.Time
	data, strobe bool
}

// inputs is what the core has yet to be sent.
type inputs struct {
	queues       [][]change // by port
	data, strobe int64      // the levels sent last, a bit for each port
}

// window appends the lines that take the simulation from now towards until, and
// says where they end.
func (in *inputs) window(request []byte, now, until spw.Time) ([]byte, spw.Time) {
	end := min(until, now+longestWindow)
	for next := in.next(); next < end; next = in.next() {
		if len(request) > longestRequest {
			end = next
			break
		}
		in.take(next)
		request = appendLine(request, next-now, in.data, in.strobe)
		now = next
	}
	return appendLine(request, end-now, -1, -1), end
}

func (in *inputs) next() spw.Time {
	next := spw.Never
	for _, queue := range in.queues {
		if len(queue) > 0 {
			next = min(next, queue[0].at)
		}
	}
	return next
}

// take applies the changes of one instant.
func (in *inputs) take(at spw.Time) {
	for i, queue := range in.queues {
		if len(queue) > 0 && queue[0].at == at {
			in.data, in.strobe = withBit(in.data, i, queue[0].data), withBit(in.strobe, i, queue[0].strobe)
			in.queues[i] = queue[1:]
		}
	}
}

func withBit(bits int64, place int, high bool) int64 {
	if high {
		return bits | 1<<place
	}
	return bits &^ (1 << place)
}

func appendLine(b []byte, delay spw.Time, data, strobe int64) []byte {
	b = append(strconv.AppendInt(b, int64(delay), 10), ' ')
	b = append(strconv.AppendInt(b, data, 10), ' ')
	return append(strconv.AppendInt(b, strobe, 10), '\n')
}
