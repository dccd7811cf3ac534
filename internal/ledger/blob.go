package ledger

import (
	"crypto/sha256"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// Digest names contents by their SHA-256. The zero Digest names nothing.
type Digest [sha256.Size]byte

// Sum returns the digest of some contents.
func Sum(content []byte) Digest { return sha256.Sum256(content) }

// IsZero reports whether the digest names nothing.
func (d Digest) IsZero() bool { return d == Digest{} }

// Value stores the zero Digest as NULL.
func (d Digest) Value() (driver.Value, error) {
	if d.IsZero() {
		return nil, nil
	}
	return d[:], nil
}

// Scan reads what Value wrote.
func (d *Digest) Scan(column any) error {
	stored, _ := column.([]byte)
	if *d = (Digest{}); column != nil && len(stored) != len(d) {
		return errors.New("a digest has the wrong length")
	}
	copy(d[:], stored)
	return nil
}

// Neither fails with fixed options.
var (
	packer = sync.OnceValue(func() *zstd.Encoder {
		encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithZeroFrames(true))
		return encoder
	})
	unpacker = sync.OnceValue(func() *zstd.Decoder {
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(1<<32))
		return decoder
	})
)

// Blobs are contents that wait to be added. Equal contents are stored once, whichever index has them.
type Blobs map[Digest][]byte

// Put compresses contents, and returns their digest.
func (b Blobs) Put(content []byte) Digest {
	digest := Sum(content)
	if b[digest] == nil {
		b[digest] = packer().EncodeAll(content, nil)
	}
	return digest
}

// Content returns the contents with a digest, from those that wait or from the file.
func (l *Ledger) Content(digest Digest, waiting Blobs) ([]byte, error) {
	packed := waiting[digest]
	if packed == nil {
		if err := l.db.QueryRow("SELECT zstd FROM blobs WHERE digest = ?", digest).Scan(&packed); err != nil && !errors.Is(err, sql.ErrNoRows) {
			return nil, l.problem("read", err)
		}
	}
	content, err := unpacker().DecodeAll(packed, nil)
	if err != nil || Sum(content) != digest {
		return nil, l.damaged(fmt.Sprintf("the blob %x is missing or is not what was stored", digest[:8]))
	}
	return content, nil
}
