package live

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

// Follow reads a file that grows, and waits at its end for more.
func Follow(ctx context.Context, file *os.File) io.Reader {
	const patience = 20 * time.Millisecond
	read := int64(0)
	return readerFunc(func(p []byte) (int, error) {
		for {
			n, err := file.Read(p)
			if read += int64(n); n > 0 || !errors.Is(err, io.EOF) {
				return n, err
			}
			if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() < read {
				return 0, fmt.Errorf("%s has been cut short; start again to read it from its beginning", file.Name())
			}
			select {
			case <-ctx.Done():
				return 0, ctx.Err()
			case <-time.After(patience):
			}
		}
	})
}

// Interruptible returns a reader that gives up once the context ends, even while a silent feed blocks it.
func Interruptible(ctx context.Context, feed io.Reader) io.Reader {
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, feed)
		w.CloseWithError(err)
	}()
	return r
}
