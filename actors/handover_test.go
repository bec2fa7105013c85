package actors

import (
	"iter"
	"log/slog"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
)

// BenchmarkHandOver times a turn that is given to another goroutine and taken
// back, by each of the means that an engine could use.
func BenchmarkHandOver(b *testing.B) {
	b.Run("switch", func(b *testing.B) {
		resume, stop := iter.Pull(func(yield func(struct{}) bool) {
			for yield(struct{}{}) {
				continue
			}
		})
		defer stop()
		for b.Loop() {
			resume()
		}
	})

	b.Run("channel", func(b *testing.B) {
		there, back := make(chan struct{}, 1), make(chan struct{}, 1)
		go func() {
			defer close(back)
			for turn := range there {
				back <- turn
			}
		}()
		for b.Loop() {
			there <- struct{}{}
			<-back
		}
		close(there)
		<-back
	})

	b.Run("mailbox", func(b *testing.B) {
		system := actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger {
			return slog.New(slog.DiscardHandler)
		}))
		defer system.Shutdown()
		done := make(chan struct{})
		left := 2 * b.N
		props := actor.PropsFromFunc(func(ctx actor.Context) {
			ball, ok := ctx.Message().(*rally)
			if !ok {
				return
			}
			if left--; left == 0 {
				close(done)
				return
			}
			ctx.Send(ball[left%2], ball)
		})
		ball := &rally{system.Root.Spawn(props), system.Root.Spawn(props)}
		b.ResetTimer()
		system.Root.Send(ball[0], ball)
		<-done
		b.StopTimer()
		for _, pid := range ball {
			if err := system.Root.StopFuture(pid).Wait(); err != nil {
				b.Error(err)
			}
		}
	})
}

// rally is the message that two actors send back and forth.
type rally [2]*actor.PID
