package bridge

import (
	"time"

	"github.com/spwemu/spwemu/internal/spw"
)

// nextClient is a connection that has not been accepted yet.
type nextClient struct {
	since    time.Time // zero if there is none
	refuseAt time.Time
	retryAt  time.Time // after an error
}

// A second client waits before it is refused, since the first may have left
// unseen: for shortWait, or up to longWait while the first's data is queued.
const (
	shortWait = 250 * time.Millisecond
	longWait  = 10 * time.Second
)

// accept reports whether it has a new client.
func (b *Bridge) accept(l Limits) bool {
	next, now := &b.nextClient, time.Now()
	if now.Before(next.retryAt) || !ready(b.config.Listener, toRead, 0) {
		return false
	}
	if b.client.sending() {
		if next.since.IsZero() {
			next.since, next.refuseAt = now, now.Add(shortWait)
			return false
		}
		if b.queued >= l.readAhead && now.Sub(next.since) < longWait {
			next.refuseAt = now.Add(shortWait)
		}
		if now.Before(next.refuseAt) {
			return false
		}
	}
	*next = nextClient{}
	_ = b.config.Listener.SetDeadline(now.Add(shortWait)) // in case the connection has been withdrawn
	conn, err := b.config.Listener.AcceptTCP()
	switch {
	case err != nil: // out of file descriptors, most likely
		b.config.Log.Error().Err(err).Msg("cannot accept a client")
		next.retryAt = now.Add(time.Second)
		return false
	case b.client.sending():
		b.config.Log.Warn().Stringer("client", conn.RemoteAddr()).Msg("refused a second client: the node already has one")
		_ = conn.Close()
		return false
	}
	c := newClient(conn, b.config.Log.With().Stringer("client", conn.RemoteAddr()).Logger())
	c.log.Info().Msg("a client has connected")
	b.goroutines.Go(func() { c.write(b.wake) })
	b.goroutines.Go(func() { c.watch(b.wake) })
	if b.owes(b.client) {
		b.replaced.disconnect()
		b.replaced = b.client
	} else {
		b.client.disconnect()
	}
	b.client = c
	return true
}

// owes reports whether anything is on its way to a client.
func (b *Bridge) owes(c *client) bool { return c.listening() && (b.to == c || c.backlog.Load() > 0) }

// activity is when data last crossed the bridge, by both clocks.
type activity struct {
	counts   Counts
	wall     time.Time
	emulated spw.Time
}

// A client that has closed only its sending side may be reading to the end of
// the stream. That comes once nothing has happened for this long by both clocks,
// so that no pause or pace cuts a reply off.
const (
	idleWall     = 2 * time.Second
	idleEmulated = 2 * spw.Second
)

func (b *Bridge) disconnectIdle(now spw.Time) {
	if b.replaced != nil && !b.owes(b.replaced) {
		b.replaced.disconnect()
		b.replaced = nil
	}
	c, last := b.client, &b.activity
	if !c.listening() || c.sending() || b.inside || b.queued > 0 || b.nodeSending || b.Counts != last.counts {
		*last = activity{b.Counts, time.Now(), now}
	} else if !b.owes(c) && time.Since(last.wall) > idleWall && now-last.emulated > idleEmulated {
		c.disconnect()
	}
}
